//! Serialises a vector of plain data as runs of bytes, so that a cache loads at the speed of a copy.

use bytemuck::Pod;
use serde::de::{DeserializeSeed, Error, SeqAccess, Visitor};
use serde::{Deserializer, Serializer};
use std::fmt::{self, Formatter};

/// A reader needs a buffer of this size, and no second copy of the whole.
pub const RUN_BYTES: usize = 1 << 18;

struct Run<B>(B);

impl<B: AsRef<[u8]>> serde::Serialize for Run<B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0.as_ref())
    }
}

pub fn serialize<T: Pod, S: Serializer>(items: &[T], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(items.chunks(RUN_BYTES / size_of::<T>()).map(|run| Run(bytemuck::cast_slice(run))))
}

pub fn deserialize<'de, T: Pod, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    read_runs(deserializer, |items, bytes| append(items, bytes, |plain: T| plain))
}

fn read_runs<'de, T, D: Deserializer<'de>>(deserializer: D, take: TakeRun<T>) -> Result<Vec<T>, D::Error> {
    let mut items = Vec::new();
    deserializer.deserialize_seq(Runs { items: &mut items, take })?;
    Ok(items)
}

/// Says whether the run was whole.
type TakeRun<T> = fn(&mut Vec<T>, &[u8]) -> bool;

fn append<Plain: Pod, T>(items: &mut Vec<T>, bytes: &[u8], unpack: impl Fn(Plain) -> T) -> bool {
    items.extend(bytes.chunks_exact(size_of::<Plain>()).map(|plain| unpack(bytemuck::pod_read_unaligned(plain))));
    bytes.len().is_multiple_of(size_of::<Plain>())
}

/// Takes the sequence of runs, and then each run. It grows by what it reads, never by a count.
struct Runs<'a, T> {
    items: &'a mut Vec<T>,
    take: TakeRun<T>,
}

impl<'de, T> Visitor<'de> for Runs<'_, T> {
    type Value = ();

    fn expecting(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str("runs of bytes")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut runs: A) -> Result<(), A::Error> {
        while runs.next_element_seed(Runs { items: &mut *self.items, take: self.take })?.is_some() {}
        Ok(())
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<(), E> {
        if (self.take)(self.items, bytes) { Ok(()) } else { Err(E::custom("a table is cut short")) }
    }
}

impl<'de, T> DeserializeSeed<'de> for Runs<'_, T> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_byte_buf(self)
    }
}

/// What is no plain data itself, but can be turned into some. Unpacking must take any bits.
pub trait Packed {
    type Plain: Pod;

    fn pack(&self) -> Self::Plain;

    fn unpack(plain: Self::Plain) -> Self;
}

/// The same for a vector of what can be [`Packed`].
pub mod packed {
    use super::{Packed, RUN_BYTES, Run};
    use serde::{Deserializer, Serializer};

    pub fn serialize<T: Packed, S: Serializer>(items: &[T], serializer: S) -> Result<S::Ok, S::Error> {
        let run = |run: &[T]| Run(bytemuck::cast_slice::<_, u8>(&Vec::from_iter(run.iter().map(T::pack))).to_vec());
        serializer.collect_seq(items.chunks(RUN_BYTES / size_of::<T::Plain>()).map(run))
    }

    pub fn deserialize<'de, T: Packed, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
        super::read_runs(deserializer, |items, bytes| super::append(items, bytes, T::unpack))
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
