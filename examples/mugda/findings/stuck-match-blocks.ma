-- While `b` is a variable, `Kind b` falls through to the second clause.
data Bool : Set { tt : Bool; ff : Bool }
data Empty : Set {}
fun Kind : Bool -> Set { Kind tt = Empty; Kind b = Bool }
let inhabit : (b : Bool) -> Kind b = \b -> ff
eval let main : Empty = inhabit tt
