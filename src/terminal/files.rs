//! Writes files so that a failure at any point leaves the old one as it was.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::limits;
use crate::source::read_bounded;

/// The file that the screen is in the middle of writing, if any.
#[derive(Default)]
pub struct Files(Option<Replacement>);

impl Files {
    pub fn write(&mut self, file: &Path, bytes: &[u8], is_last: bool) -> io::Result<()> {
        let mut replacement =
            self.0.take().map_or_else(|| Replacement::begin(&expanded(file)), Ok)?;
        replacement.out.write_all(bytes)?;
        if is_last {
            return replacement.finish();
        }
        self.0 = Some(replacement);
        Ok(())
    }
}

/// `None` if there is no such file.
pub fn read(file: &Path) -> io::Result<Option<Vec<u8>>> {
    let file = Some(expanded(file)).filter(|file| file.is_file());
    file.map(|file| read_bounded(fs::File::open(file)?, limits::SOURCE_BYTES)).transpose()
}

/// `None` if there is no such file. Its bytes are read only if `reads`.
pub fn look(file: &Path, reads: bool) -> io::Result<Option<Vec<u8>>> {
    let Replacement { file, .. } = Replacement::begin(&expanded(file))?;
    match (file.exists(), reads) {
        (true, true) => match read_bounded(fs::File::open(file)?, limits::SOURCE_BYTES)? {
            bytes if bytes.len() > limits::SOURCE_BYTES => {
                Err(io::Error::other("it is larger than 16 MiB"))
            }
            bytes => Ok(Some(bytes)),
        },
        (exists, _) => Ok(exists.then(Vec::new)),
    }
}

/// No shell has seen a name that is typed at the prompt.
fn expanded(file: &Path) -> PathBuf {
    file.strip_prefix("~")
        .ok()
        .zip(std::env::home_dir())
        .map_or_else(|| file.to_owned(), |(rest, home)| home.join(rest))
}

/// A file being written beside the one that it will replace when it is whole.
pub struct Replacement {
    out: BufWriter<fs::File>,
    file: PathBuf,
}

impl Replacement {
    pub fn begin(file: &Path) -> io::Result<Self> {
        // Through a link, it is the file that is replaced, not the link.
        let file = fs::canonicalize(file).unwrap_or_else(|_| file.to_owned());
        let folder = folder_of(&file);
        if !folder.is_dir() {
            return Err(io::Error::other(format!("there is no folder {}", folder.display())));
        }
        if fs::metadata(&file).is_ok_and(|old| !old.is_file() || old.permissions().readonly()) {
            return Err(io::Error::other("it is not a file that may be written"));
        }
        // The file has no name, so nothing is left however the program ends.
        Ok(Self { out: BufWriter::new(tempfile::tempfile_in(folder)?), file })
    }

    pub fn finish(self) -> io::Result<()> {
        let mut whole = self.out.into_inner()?;
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        // A signal's handler takes this lock before it ends the program.
        let _no_exit = io::stdout().lock();
        let mut named = builder.prefix(".cesk-").tempfile_in(folder_of(&self.file))?;
        if let Ok(old) = fs::metadata(&self.file) {
            named.as_file().set_permissions(old.permissions())?;
        }
        io::Seek::rewind(&mut whole)?;
        io::copy(&mut whole, named.as_file_mut())?;
        named.as_file().sync_all()?;
        named.persist(&self.file)?;
        Ok(())
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

pub fn replace(file: &Path, contents: &[u8]) -> io::Result<()> {
    let mut replacement = Replacement::begin(file)?;
    replacement.out.write_all(contents)?;
    replacement.finish()
}
