-- Agda 2.6.2.2 accepts this loop: see docs/findings/agda.md.
data Unit : Set { tt : Unit }
fun Liar : Unit -> Set { Liar tt = Liar tt -> Unit; Liar x = Unit }
