//! What every file for Rocq has to know.

/// The words that cannot be names.
pub(super) const RESERVED: &str = "\
    Axiom CoFixpoint Definition Eval Fixpoint Hypothesis IF Inline Parameter Prop SProp Set Theorem Type Variable as \
    at by cofix else end exists exists2 fix for forall fun if in is lazymatch let ltac match mod multimatch of \
    return then using where with same reflexivity";

/// The constructors of the prelude whose names have no underscore. In a pattern, such a name is no variable.
pub(super) const PRELUDE: &str = "\
    BoolSpecF BoolSpecT CompEq CompEqT CompGt CompGtT CompLt CompLtT Eq Error Gt I Lt None O Ok ReflectF ReflectT S \
    Some conj cons exist exist2 existT existT2 false inhabits inl inleft inr inright left nil pair pairT right true \
    tt";

/// The type of the equations between terms and their normal forms.
pub(super) const EQUALITY: &str = "
(* The normal forms that Gainsay finds. *)
Polymorphic Inductive same {T : Type} (x : T) : T -> Prop := reflexivity : same x x.
";
