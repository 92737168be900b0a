//! The rules of Definition 2.1.2, and β.

gainsay_engine::rules! {
    pub enum Rule {
        Axioms = "axioms",
        Start = "start",
        Weakening = "weakening",
        Product = "product",
        Application = "application",
        Abstraction = "abstraction",
        Conversion = "conversion",
        Beta = "β",
    }
}
