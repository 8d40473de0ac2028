//! Reads files within the size limit, and writes them whole or not at all.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::Path;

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
    // One fixed name, so that a writer killed half-way leaves nothing that the next won't reuse.
    let mut temporary = target.clone().into_os_string();
    temporary.push(".partial");
    let written = File::create(&temporary)
        .and_then(|mut file| file.write_all(bytes).and_then(|()| file.sync_all()))
        .and_then(|()| fs::rename(&temporary, &target));
    written.map_err(|source| {
        fs::remove_file(&temporary).ok();
        Error::io(path, source)
    })
}
