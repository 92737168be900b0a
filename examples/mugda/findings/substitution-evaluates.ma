-- Matching on `yes` instantiates `b` in `Kind b`, which then is not evaluated. This program is sound.
data Bool : Set { tt : Bool; ff : Bool }
data True : Bool -> Set { yes : True tt }
fun Kind : Bool -> Set { Kind tt = Bool; Kind ff = Bool -> Bool }
fun read : (b : Bool) -> Kind b -> True b -> Bool { read .tt x yes = x }
eval let main : Bool = read tt ff yes
