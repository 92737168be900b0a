#![no_main]

gainsay_fuzz::properties!("subject-reduction");
