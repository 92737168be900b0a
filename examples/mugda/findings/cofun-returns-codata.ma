-- A cofun unrolls only for a coinductive pattern, and nothing asks that it return codata.
data Bool : Set { tt : Bool; ff : Bool }
cofun yes : Bool { yes = tt }
fun not : Bool -> Bool { not tt = ff; not ff = tt }
eval let main : Bool = not yes
