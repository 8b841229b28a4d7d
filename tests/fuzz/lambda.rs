#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cesk_fuzz::exercise("a.lam", bytes));
