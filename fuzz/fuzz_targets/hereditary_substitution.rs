#![no_main]

gainsay_fuzz::properties!("hereditary-substitution");
