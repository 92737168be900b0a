data D0 : Set {}
fun f2 : D0 {}
