//! Packs the compiled screen, its scripts and any lessons or programs into one page.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;
use wasm_bindgen_cli_support::Bindgen;

/// The page itself is under 3 MB.
const MOST_BYTES: usize = 5_000_000;

/// Gzip in base 64, in which nothing can end a script.
fn packed(bytes: &[u8]) -> Result<String> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(bytes)?;
    Ok(BASE64_STANDARD.encode(encoder.finish()?))
}

fn file(path: &Path) -> Result<[String; 2]> {
    let bytes = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok([packed(path.file_name().unwrap_or_default().as_encoded_bytes())?, packed(&bytes)?])
}

fn main() -> Result<()> {
    let paths = Vec::from_iter(std::env::args_os().skip(1).map(PathBuf::from));
    let [module, script, page, files @ ..] = &paths[..] else {
        bail!("usage: pack MODULE.wasm SCRIPT.js PAGE.html [FILE…]")
    };
    let files = files.iter().map(|path| file(path)).collect::<Result<Vec<_>>>()?;

    let mut bindgen = Bindgen::new();
    let mut bound = bindgen
        .input_path(module)
        .no_modules(true)?
        .remove_name_section(true)
        .omit_default_module_path(true)
        .generate_output()?;
    let data =
        serde_json::json!({ "module": packed(&bound.wasm_mut().emit_wasm())?, "files": files });
    // A function, so that the page can start afresh after the browser has stopped the module.
    let glue = format!("function bindings() {{\n{}\nreturn wasm_bindgen;\n}}", bound.js());
    let script = format!("const PACKED = {data};\n{glue}\n{}", std::fs::read_to_string(script)?);
    let html = include_str!("page.html").replace("/* scripts */", &script);

    ensure!(html.len() <= MOST_BYTES, "the page would be larger than 5 MB; build fewer files in");
    std::fs::write(page, &html).with_context(|| format!("cannot write {}", page.display()))?;
    println!("wrote {} ({} kB)", page.display(), html.len() / 1000);
    Ok(())
}
