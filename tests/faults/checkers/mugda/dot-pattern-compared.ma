data D0 : Set {}
data D2 (+ A : Set) : Set { c4 : D2 A }
data D5 : Set { c7 : D2 D5 -> D5 }
fun f8 : D5 -> D0 -> D0 { f8 (c7 (c4 .D0)) x1 = x1 }
