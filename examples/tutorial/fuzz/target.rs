#![no_main]
use gainsay::engine::{Rules, fuzz};

libfuzzer_sys::fuzz_target!(|input: &[u8]| fuzz::target(&tiny::suite(), "subject-reduction", &Rules::default(), input));
