#![no_main]
use gainsay::engine::fuzz_properties;

fuzz_properties!([tiny::suite()], "subject-reduction");
