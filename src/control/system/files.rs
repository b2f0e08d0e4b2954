//! Files that leave nothing behind: they have no name while they are written, so even a killed process cannot litter.

use std::fs::{self, File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Bytes of a draft that may wait in the system's cache: trades waits for the disk against the length of the last one.
const UNSYNCED_BYTES: usize = 32 << 20;

fn unused_name(folder: &Path) -> PathBuf {
    folder.join(format!(".eliminant-{:016x}.partial", RandomState::new().hash_one(std::process::id())))
}

/// A file for reading and writing that ends with its handle.
pub(crate) fn scratch_file(folder: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    options.read(true).write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let name = unused_name(folder);
    let file = options.open(&name)?;
    fs::remove_file(&name).map(|()| file)
}

#[cfg(target_os = "linux")]
mod nameless {
    use super::{File, OpenOptions, Path, io};
    use std::ffi::CString;
    use std::os::fd::AsRawFd;
    use std::os::unix::{ffi::OsStrExt, fs::OpenOptionsExt};

    fn descriptor_path(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }

    /// A file that can get its name later, if the file system has such files and `/proc` is there to name them.
    pub(super) fn create(folder: &Path) -> Option<File> {
        let file = OpenOptions::new().write(true).custom_flags(libc::O_TMPFILE).open(folder).ok()?;
        Path::new(&descriptor_path(&file)).exists().then_some(file)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        let from = CString::new(descriptor_path(file))?;
        let to = CString::new(name.as_os_str().as_bytes())?;
        let here = libc::AT_FDCWD;
        // SAFETY: both paths are terminated strings.
        let status = unsafe { libc::linkat(here, from.as_ptr(), here, to.as_ptr(), libc::AT_SYMLINK_FOLLOW) };
        if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::{File, Path, io};

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

/// The next content of a path. Until it is published the path keeps its former one, and dropping it leaves no trace.
pub(crate) struct Draft {
    file: File,
    path: PathBuf,
    /// Where the file is. None for a pipe or a device, which cannot be replaced and is written directly.
    folder: Option<PathBuf>,
    /// The name that the file has for now, if any.
    partial: Option<PathBuf>,
    unsynced: usize,
}

impl Draft {
    pub(crate) fn new(path: &Path) -> io::Result<Draft> {
        // A link keeps pointing to its file.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let existing = fs::metadata(&path).ok();
        let is_replaceable = existing.as_ref().is_none_or(|metadata| metadata.is_file());
        let Some(folder) = path.parent().filter(|_| is_replaceable).map(PathBuf::from) else {
            return Ok(Draft { file: File::create(&path)?, path, folder: None, partial: None, unsynced: 0 });
        };
        let (file, partial) = match nameless::create(&folder) {
            Some(file) => (file, None),
            None => {
                let name = unused_name(&folder);
                (File::create_new(&name)?, Some(name))
            }
        };
        let draft = Draft { file, path, folder: Some(folder), partial, unsynced: 0 };
        existing.map_or(Ok(()), |metadata| draft.file.set_permissions(metadata.permissions()))?;
        Ok(draft)
    }

    /// The folder that it is written in, unless it goes to a pipe or a device.
    pub(crate) fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// Puts it in the place of the former file, once all is on the disk.
    pub(crate) fn publish(mut self) -> io::Result<()> {
        let Some(folder) = &self.folder else { return Ok(()) };
        self.file.sync_all()?;
        // A link cannot replace a file, so a nameless one first gets another name.
        let partial = self.partial.clone().unwrap_or_else(|| unused_name(folder));
        if self.partial.is_none() {
            nameless::link(&self.file, &partial)?;
        }
        self.partial = None;
        fs::rename(&partial, &self.path).inspect_err(|_| _ = fs::remove_file(&partial))
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.unsynced >= UNSYNCED_BYTES && self.folder.is_some() {
            self.file.sync_data()?;
            self.unsynced = 0;
        }
        self.file.write(bytes).inspect(|written| self.unsynced += written)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if let Some(partial) = &self.partial {
            let _ = fs::remove_file(partial);
        }
    }
}
