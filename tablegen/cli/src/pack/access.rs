//! Who may use a result: those who may use its source, and nobody else.

use std::fs::File;

/// Gives `copy` the owner, group and permissions of `original`, as far as we may. `copy` must be private so far, and
/// stays so where a step fails, since some file systems keep none of this and that is no reason to lose the work.
#[cfg(unix)]
pub(super) fn pass_on(original: &File, copy: &File) -> std::io::Result<()> {
    use std::fs::Permissions;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    const OWNER: u32 = 0o700;
    const GROUP: u32 = 0o070;
    const OTHERS: u32 = 0o007;
    const CLASS_BITS: u32 = 3;

    let source = original.metadata()?;
    let own = copy.metadata()?;
    let has_group = own.gid() == source.gid() || fchown(copy, None, Some(source.gid())).is_ok();
    // This drops set-user, set-group and sticky. A folder must let us fill it.
    let mode = (source.mode() & (OWNER | GROUP | OTHERS)) | if source.is_dir() { OWNER } else { 0 };
    let shared = mode & (mode >> CLASS_BITS) & OTHERS;
    let mode = match (acl::pass_on(original, copy, has_group), has_group) {
        (false, _) => mode & OWNER,
        (true, true) => mode,
        // In another group, each class gets only what both had.
        (true, false) => (mode & OWNER) | (shared << CLASS_BITS) | shared,
    };
    let permitted = copy.set_permissions(Permissions::from_mode(mode));
    // The owner comes last, since only root can change a file that it has given away.
    if own.uid() != source.uid() {
        _ = fchown(copy, Some(source.uid()), None);
    }
    permitted
}

#[cfg(not(unix))]
pub(super) fn pass_on(original: &File, copy: &File) -> std::io::Result<()> {
    copy.set_permissions(original.metadata()?.permissions())
}

/// With an access control list, a mode's bits for the group are only a limit on what the list grants.
#[cfg(target_os = "linux")]
mod acl {
    use rustix::fs::{XattrFlags, fgetxattr, fremovexattr, fsetxattr};
    use rustix::io::Errno;
    use std::fs::File;

    const NAME: &str = "system.posix_acl_access";

    /// It holds 500 entries, which is as many as ext4 does.
    const MAX_LEN: usize = 4 << 10;

    /// Returns whether `copy` now has the list of `original`, or like it has none.
    pub(super) fn pass_on(original: &File, copy: &File, has_group: bool) -> bool {
        let mut list = [0; MAX_LEN];
        match fgetxattr(original, NAME, &mut list) {
            Ok(len) if has_group => {
                fsetxattr(copy, NAME, &list[..len], XattrFlags::empty()).is_ok()
            }
            // A new file may have inherited a list from its folder.
            Err(Errno::NODATA | Errno::NOTSUP) => {
                matches!(fremovexattr(copy, NAME), Ok(()) | Err(Errno::NODATA | Errno::NOTSUP))
            }
            _ => false,
        }
    }
}

#[cfg(all(unix, not(target_os = "linux")))]
mod acl {
    use std::fs::File;

    /// Elsewhere a list leaves the meaning of the mode as it is.
    pub(super) fn pass_on(_: &File, _: &File, _: bool) -> bool {
        true
    }
}
