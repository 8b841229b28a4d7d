#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    cesk_fuzz::exercise("a.scm", bytes);
    cesk_fuzz::exercise("a.smol", bytes);
});
