#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for file in ["a.while", "a.imp", "a.tip", "a.core"] {
        cesk_fuzz::exercise(file, bytes);
    }
});
