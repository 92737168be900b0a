#![no_main]

gainsay_fuzz::properties!("sanity");
