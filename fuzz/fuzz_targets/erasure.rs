#![no_main]

gainsay_fuzz::properties!("erasure");
