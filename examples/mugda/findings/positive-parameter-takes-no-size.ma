-- Subtyping lets the constructor store a smaller family than the call names, and the clause binds `F` to that one.
data Unit : Set { unit : Unit }
sized data One : Size -> Set { one : (i : Size) -> One ($ i) }
data Tag (+ F : Size -> Set) : Set { tag : Tag F }
fun pass : (F : Size -> Set) -> Tag F -> ((i : Size) -> F i) -> Unit {
  pass .F (tag F) g = let h : (i : Size) -> F i = g in unit }
eval let main : Unit = pass (\i -> One #) (tag (\i -> One ($ i))) (\i -> one #)
