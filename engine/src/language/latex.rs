//! The symbols of calculi in LaTeX, for derivations and for typeset rules.

#[rustfmt::skip]
const SYMBOLS: &[(char, &str)] = &[
    ('→', "to"), ('⇒', "Rightarrow"), ('←', "leftarrow"), ('⇐', "Leftarrow"), ('⊢', "vdash"), ('⊣', "dashv"),
    ('⇝', "rightsquigarrow"), ('⟶', "longrightarrow"), ('↦', "mapsto"), ('⇓', "Downarrow"), ('⇑', "Uparrow"),
    ('⇉', "rightrightarrows"), ('⊸', "multimap"), ('≡', "equiv"), ('≠', "neq"), ('≤', "leq"), ('≥', "geq"),
    ('≃', "simeq"), ('∈', "in"), ('∉', "notin"), ('∋', "ni"), ('∀', "forall"), ('∃', "exists"), ('×', "times"),
    ('⊗', "otimes"), ('⊕', "oplus"), ('⊔', "sqcup"), ('⊓', "sqcap"), ('⊑', "sqsubseteq"), ('∧', "wedge"),
    ('∨', "vee"), ('¬', "neg"), ('⊤', "top"), ('⊥', "bot"), ('□', "square"), ('★', "star"), ('⋆', "star"),
    ('·', "cdot"), ('∙', "bullet"), ('∘', "circ"), ('∅', "emptyset"), ('∞', "infty"), ('⟨', "langle"),
    ('⟩', "rangle"), ('…', "ldots"), ('●', "bullet"), ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"),
    ('ε', "varepsilon"), ('ζ', "zeta"), ('η', "eta"), ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"),
    ('μ', "mu"), ('ν', "nu"), ('ξ', "xi"), ('π', "pi"), ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"), ('φ', "varphi"),
    ('χ', "chi"), ('ψ', "psi"), ('ω', "omega"), ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"),
    ('Ξ', "Xi"), ('Π', "Pi"), ('Σ', "Sigma"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"), ('ℓ', "ell"),
    ('ς', "varsigma"), ('➔', "to"), ('➾', "Rightarrow"), ('⇇', "leftleftarrows"), ('∼', "sim"),
];

/// The name of the command that sets `symbol` in mathematics, if LaTeX or `amssymb` has one. ASCII has none.
pub fn latex_symbol(symbol: char) -> Option<&'static str> {
    SYMBOLS.iter().find(|(known, _)| *known == symbol).map(|(_, command)| *command)
}
