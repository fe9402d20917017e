//! Serialises a vector of plain data as runs of bytes, so that a cache loads at the speed of a copy.

use bytemuck::Pod;
use serde::de::{DeserializeSeed, Error, SeqAccess, Visitor};
use serde::{Deserializer, Serializer};
use std::fmt::{self, Formatter};

/// A reader needs a buffer of this size, and no second copy of the whole.
pub const RUN_BYTES: usize = 1 << 18;

pub fn serialize<T: Pod, S: Serializer>(items: &[T], serializer: S) -> Result<S::Ok, S::Error> {
    struct Run<'a>(&'a [u8]);
    impl serde::Serialize for Run<'_> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.serialize_bytes(self.0)
        }
    }
    serializer.collect_seq(items.chunks(RUN_BYTES / size_of::<T>()).map(|run| Run(bytemuck::cast_slice(run))))
}

pub fn deserialize<'de, T: Pod, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    let mut items = Vec::new();
    deserializer.deserialize_seq(Append(&mut items))?;
    Ok(items)
}

/// Takes the sequence of runs, and then each run. It grows by what it reads, never by a count.
struct Append<'a, T>(&'a mut Vec<T>);

impl<'de, T: Pod> Visitor<'de> for Append<'_, T> {
    type Value = ();

    fn expecting(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str("runs of bytes")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut runs: A) -> Result<(), A::Error> {
        while runs.next_element_seed(Append(&mut *self.0))?.is_some() {}
        Ok(())
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<(), E> {
        if !bytes.len().is_multiple_of(size_of::<T>()) {
            return Err(E::custom("a table is cut short"));
        }
        self.0.extend(bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned::<T>));
        Ok(())
    }
}

impl<'de, T: Pod> DeserializeSeed<'de> for Append<'_, T> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_byte_buf(self)
    }
}

/// The same for a long string.
pub mod text {
    use serde::{Deserializer, Serializer, de::Error};

    pub fn serialize<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
        super::serialize(text.as_bytes(), serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
        String::from_utf8(super::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}
