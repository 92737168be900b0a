//! The rules of appendix A, by their names there.

use super::syntax::Relevance;

gainsay_engine::rules! {
    /// A typing or reduction rule. A rule of A.6 is counted as the rule of A.5 that it mirrors, save ET_JOIN.
    pub enum Rule {
        Type = "T_TYPE",
        Var = "T_VAR",
        Pi = "T_PI",
        IPi = "T_IPI",
        TCon = "T_TCON",
        AbsTCon = "T_ABSTCON",
        DCon = "T_DCON",
        Case = "T_CASE",
        Abs = "T_ABS",
        IAbs = "T_IABS",
        Rec = "T_REC",
        App = "T_APP",
        IApp = "T_IAPP",
        Abort = "T_ABORT",
        Eq = "T_EQ",
        Join = "T_JOIN",
        Conv = "T_CONV",
        InjDom = "T_INJDOM",
        InjRng = "T_INJRNG",
        IInjDom = "T_IINJDOM",
        IInjRng = "T_IINJRNG",
        InjTCon = "T_INJTCON",
        ListEmpty = "TL_EMPTY",
        ListCons = "TL_CONS",
        ListICons = "TL_ICONS",
        EnvEmpty = "ENV_WF_EMPTY",
        EnvVar = "ENV_WF_VAR",
        EnvData = "ENV_WF_DTYPE",
        EnvAbstractData = "ENV_WF_ABSDTYPE",
        ErasedJoin = "ET_JOIN",

        ScAppBeta = "SC_APPBETA",
        ScAppRec = "SC_APPREC",
        ScIAppBeta = "SC_IAPPBETA",
        ScIAppRec = "SC_IAPPREC",
        ScCaseBeta = "SC_CASEBETA",
        ScAbort = "SC_ABORT",
        ScCtx = "SC_CTX",

        SpRefl = "SP_REFL",
        SpRec = "SP_REC",
        SpAbs = "SP_ABS",
        /// Not in the paper.
        SpIAbs = "SP_IABS",
        SpPi = "SP_PI",
        SpIPi = "SP_IPI",
        SpEq = "SP_EQ",
        SpApp = "SP_APP",
        SpAppBeta = "SP_APPBETA",
        SpAppRec = "SP_APPREC",
        SpIApp = "SP_IAPP",
        SpIAppBeta = "SP_IAPPBETA",
        SpIAppRec = "SP_IAPPREC",
        SpTCon = "SP_TCON",
        SpDCon = "SP_DCON",
        SpCase = "SP_CASE",
        SpCaseBeta = "SP_CASEBETA",
        SpAbort = "SP_ABORT",
    }
}

impl Rule {
    /// `relevant` or `irrelevant`, for the rules that come in such pairs.
    pub(crate) fn by(relevance: Relevance, relevant: Self, irrelevant: Self) -> Self {
        if relevance == Relevance::Relevant { relevant } else { irrelevant }
    }
}
