-- Codata without sizes is exported as data, on which Agda allows recursion.
codata List : Set { nil : List; cons : List -> List }
fun last : List -> List { last nil = nil; last (cons rest) = last rest }
