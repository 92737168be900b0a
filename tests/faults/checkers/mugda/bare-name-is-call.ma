codata D2 : Set {}
cofun f4 : D2 { f4 = f4 }
