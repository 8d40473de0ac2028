//! Reads files within the size limit, and writes them whole or not at all.

use std::fs::{self, File, Metadata};
use std::io::{Read, Write};
use std::path::Path;

use crate::random::draw_seed;
use crate::{Error, MAX_FILE_BYTES, Result};

pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    let failed = |source| Error::io(path, source);
    let file = File::open(path).map_err(failed)?;
    let mut bytes = Vec::new();
    if file.metadata().map_err(failed)?.len() <= MAX_FILE_BYTES {
        // Pipes and devices report no size, so count what arrives as well.
        let count = file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(failed)?;
        if count as u64 <= MAX_FILE_BYTES {
            return Ok(bytes);
        }
    }
    Err(Error::file(path, "the file is larger than the limit of 1 GiB"))
}

pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    if fs::metadata(&target).is_ok_and(|found| !found.is_file()) {
        // A pipe or a device must not be replaced by a file.
        return fs::write(path, bytes).map_err(|source| Error::io(path, source));
    }
    // A name of its own, so that two writers never write into one file.
    let mut temporary = target.clone().into_os_string();
    temporary.push(format!(".{:08x}.partial", draw_seed()));
    let old = fs::metadata(&target).ok();
    let mut file = create(temporary.as_ref(), old.as_ref()).map_err(|e| Error::io(path, e))?;
    let written = file.write_all(bytes).and_then(|()| file.sync_all());
    drop(file);
    written.and_then(|()| fs::rename(&temporary, &target)).map_err(|source| {
        fs::remove_file(&temporary).ok();
        Error::io(path, source)
    })
}

/// A new file, with the permissions of the one that it will replace.
#[cfg(unix)]
fn create(path: &Path, old: Option<&Metadata>) -> std::io::Result<File> {
    use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
    // It starts out private, so that nobody can open it before it has those permissions.
    let mode = if old.is_some() { 0o600 } else { 0o666 };
    let file = File::options().write(true).create_new(true).mode(mode).open(path)?;
    if let Some(old) = old {
        // Each may be more than this user may do, or than the file system has.
        fchown(&file, None, Some(old.gid())).ok();
        fchown(&file, Some(old.uid()), None).ok();
        file.set_permissions(old.permissions()).ok();
    }
    Ok(file)
}

#[cfg(not(unix))]
fn create(path: &Path, _: Option<&Metadata>) -> std::io::Result<File> {
    File::create_new(path)
}
