#![no_main]

gainsay_engine::fuzz_properties!(gainsay_fuzz::suites(), "lemmas");
