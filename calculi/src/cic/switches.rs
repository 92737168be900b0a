//! The side conditions that can be switched off, and the rules that are counted.

use gainsay_engine::SwitchKind::Harness;

gainsay_engine::switches! {
    pub enum Premise {
        FixpointIsGuarded = premise(
            "fixpoint-is-guarded",
            "Giménez, Codifying Guarded Definitions with Recursive Schemes",
            "A fixpoint calls itself only on a part of its structural argument.",
        ),
        CofixpointIsGuarded = premise(
            "cofixpoint-is-guarded",
            "Coquand, Infinite Objects in Type Theory",
            "A cofixpoint calls itself only directly under a constructor.",
        ),
        CallsDescend = premise(
            "calls-descend",
            "Lee, Jones and Ben-Amram, The Size-Change Principle for Program Termination",
            "In every cycle of calls among functions by clauses, some argument gets smaller.",
        ),
        StrictlyPositive = premise(
            "strictly-positive",
            "Coquand and Paulin, Inductively Defined Types",
            "A datatype occurs only strictly positively in the fields of its constructors.",
        ),
        FieldsFitUniverse = premise(
            "fields-fit-universe",
            "Paulin-Mohring, Inductive Definitions in the System Coq",
            "The type of a field is in no higher universe than its datatype.",
        ),
        ProofsStayProofs = premise(
            "proofs-stay-proofs",
            "Gilbert, Cockx, Sozeau and Tabareau, Definitional Proof-Irrelevance without K",
            "A proof is taken apart only to build a proof, unless it can hold no information.",
        ),
        ClausesCover = premise(
            "clauses-cover",
            "Coquand, Pattern Matching with Dependent Types",
            "The clauses of a function cover every case.",
        ),
        AbsurdIsEmpty = premise(
            "absurd-is-empty",
            "Coquand, Pattern Matching with Dependent Types",
            "No constructor can have the type of an absurd pattern.",
        ),
        CycleAvoidsProofs = premise(
            "cycle-avoids-proofs",
            "Cockx and Devriese, Proof-Relevant Unification; agda/agda 8694",
            "A variable differs from a term that holds it only if it is not inside a strict proof there.",
        ),
        BranchesCompared = premise(
            "branches-compared",
            "Paulin-Mohring, Inductive Definitions in the System Coq; ~ rocq-prover/rocq 22378",
            "Two matches that are stuck are convertible only if their branches are.",
        ),
        BranchHasMotiveType = premise(
            "branch-has-motive-type",
            "Paulin-Mohring, Inductive Definitions in the System Coq",
            "A branch has the type that the motive gives for its constructor.",
        ),
        KComparesIndices = premise(
            "k-compares-indices",
            "Gainsay's kernel of recursors",
            "A recursor takes a proof for the one constructor only if that has the proof's type.",
        ),
        UnitHasNoFields = premise(
            "unit-has-no-fields",
            "Gainsay's kernel of recursors",
            "Any two values of a structure are convertible only if it has no fields.",
        ),
        ProjectionKeepsProofs = premise(
            "projection-keeps-proofs",
            "Gainsay's kernel of recursors",
            "Only a proof is projected from a proof.",
        ),
        FirstClauseWins = premise(
            "first-clause-wins",
            "Gainsay's kernel",
            "Of two clauses that match, the kernel takes the first.",
        ).of_kind(Harness),
        LetsUnfold = premise(
            "lets-unfold",
            "Gainsay's kernel",
            "The kernel replaces a variable that has a definition by that definition.",
        ).of_kind(Harness),
        ArgumentsBracketed = premise(
            "arguments-bracketed",
            "Gainsay's printer",
            "An argument that is an application is printed in brackets.",
        ).of_kind(Harness),
    }
}

gainsay_engine::rules! {
    pub enum Rule {
        Variable = "variable",
        Sort = "sort",
        Global = "global",
        Apply = "application",
        Pi = "product",
        Lambda = "abstraction",
        Let = "let",
        Cast = "cast",
        Match = "match",
        Fix = "fixpoint",
        Project = "projection",
        Data = "datatype",
        Clause = "clause",
        Beta = "β",
        Delta = "δ",
        Zeta = "ζ",
        Iota = "ι",
        Select = "select",
        Unfold = "unfold",
        Uncast = "uncast",
        Rewrite = "rewrite",
    }
}
