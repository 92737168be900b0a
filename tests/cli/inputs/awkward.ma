data Set1 : Set { 0 : Set1; where : Set1 -> Set1 }
data Prop (A : Set) (λ : Set) : Set { refl : A -> Prop A λ; _ : Prop A λ }
data Empty : Set {}
fun _plus_ : Set1 -> Empty -> Set1 {}
fun 名 : (A : Set) -> Prop A A -> A -> A { 名 .A (refl A .A module) x_y = module; 名 A x_y x-- a comment
  = x }
let open : (A : Set) -> (B : Set) -> A -> Prop A B = refl
eval let forall : Set1 = let 1 : Set1 = where 0 in 名 Set1 (open Set1 Set1 1) 0
