-- A fun reduces only when it is applied, so one without arguments never does.
data Bool : Set { tt : Bool; ff : Bool }
fun yes : Bool { yes = tt }
fun not : Bool -> Bool { not tt = ff; not ff = tt }
eval let main : Bool = not yes
