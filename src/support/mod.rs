//! Small things that every layer needs: errors, cancellation, text and safe writing.

pub mod control;
pub mod disk;
pub mod encoding;
pub mod error;
pub mod lists;
pub mod paths;
pub mod pod;
pub mod recent;
pub mod saving;
pub mod strings;
pub mod text;
pub mod zones;

pub use control::Control;
pub use error::{Error, ErrorKind, Remedy, Result};

/// Declares a 32-bit index that cannot be mixed up with the index of anything else.
macro_rules! id_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(bytemuck::Pod, bytemuck::Zeroable, serde::Serialize, serde::Deserialize)]
        #[repr(transparent)]
        pub struct $name(pub u32);

        #[allow(dead_code, reason = "some ids are only compared")]
        impl $name {
            pub fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id_type;

/// A 64-bit digest, used to key what is cached in memory.
pub fn fingerprint(value: &impl std::hash::Hash) -> u64 {
    use std::hash::Hasher;
    let mut hasher = std::hash::DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// Locks a cache. A panic elsewhere cannot leave one half-written, so poison is ignored.
pub fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
