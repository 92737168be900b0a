#![no_main]

gainsay_fuzz::properties!("search");
