data D0 : Set {}
fun f3 : D0 { f3 = let x2 : D0 = f3 in x2 }
