-- Section 5.6: `bad #` would call itself, since the limit is its own successor.
data Bool : Set { tt : Bool; ff : Bool }
fun bad : (i : Size) -> Bool { bad ($ i) = bad i }
