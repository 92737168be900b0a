//! What every file for Agda has to know.

/// The words that cannot be names.
pub(super) const RESERVED: &str = "\
    abstract codata coinductive constructor data do eta-equality field forall hiding import in inductive infix \
    infixl infixr instance interleaved let macro module mutual no-eta-equality opaque open overlap pattern postulate \
    primitive private public quote quoteTerm record renaming rewrite syntax tactic unfolding unquote unquoteDecl \
    unquoteDef using variable where with refl";

/// The type of the equations between terms and their normal forms. Agda's own is in a library that asks to be safe, and
/// so cannot be imported once a check is off.
pub(super) const EQUALITY: &str = "
-- The normal forms that Gainsay finds.
data _≡_ {ℓ} {A : Set ℓ} (x : A) : A → Set ℓ where refl : x ≡ x
";
