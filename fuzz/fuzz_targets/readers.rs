#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| crossdock::fuzzing::read_as_every_kind(bytes));
