data D0 : Set { c2 : Set -> D0 }
