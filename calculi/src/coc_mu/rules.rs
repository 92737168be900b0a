//! The rules of Figures 2, 3, 5, 6 and 8, and those that the draft leaves to the reader.

gainsay_engine::rules! {
    pub enum Rule {
        Ax = "Ax",
        Var = "Var",
        Weak = "Weak",
        App = "App",
        Lam = "Lam",
        Pi = "Pi",
        Conv = "Conv",
        Mu = "Mu",
        Fold = "Fold",
        Unfold = "Unfold",
        Beta = "Beta",
        Data = "Data",
        Let = "Let",
        Case = "Case",
        Alt = "Alt",
        /// Figure 2 and Figure 5 both have an R-Beta. This is the former.
        ValueBeta = "R-Beta (λC)",
        AppR = "R-AppR",
        AppL = "R-AppL",
        AppLam = "R-AppLam",
        InUnfold = "R-Unfold",
        UnfoldFold = "R-Unfold-Fold",
        Unroll = "R-Mu",
        InBeta = "R-Beta",
        BetaFold = "R-Beta-Fold",
        LetBeta = "R-Let",
        InCase = "R-Case",
        CaseConstructor = "R-Case-Constructor",
    }
}
