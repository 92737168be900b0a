#![no_main]

gainsay_fuzz::properties!("translation");
