//! The envelope of all stored data, and the little-endian numbers inside it.

use super::Identity;
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::Context;
use sha2::{Digest, Sha256};

const MAGIC: &[u8; 8] = b"nfgb\r\n\x1a\n";
const VERSION: u32 = 1;

/// The magic, the version, the kind, the length of the payload, and the owner.
const HEADER: usize = 8 + 4 + 4 + 8 + 32;
const CHECKSUM: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Plan = 1,
    Images = 2,
    /// Primes that have passed an exact test.
    Passed = 3,
    TestPlan = 4,
    Verdicts = 5,
    /// Rows of an exact test that are proved.
    Proved = 6,
}

pub fn damaged(cause: &str) -> Error {
    Error::new(ErrorKind::DamagedData, format!("the stored data is damaged: {cause}"))
}

fn checksum(bytes: &[u8], context: Context<'_>) -> Result<Identity> {
    let mut hasher = Sha256::new();
    for part in bytes.chunks(1 << 22) {
        context.check()?;
        hasher.update(part);
    }
    Ok(Identity(hasher.finalize().into()))
}

/// What is stored in 32 bits.
pub trait Word: Copy {
    fn to_u32(self) -> u32;
    fn from_u32(word: u32) -> Self;
}

impl Word for u32 {
    fn to_u32(self) -> u32 {
        self
    }

    fn from_u32(word: u32) -> Self {
        word
    }
}

pub struct Writer(Vec<u8>);

impl Writer {
    /// `owner` is what the record belongs to: a job, a plan or a claim.
    pub fn new(kind: Kind, owner: &Identity) -> Self {
        Self([MAGIC, &VERSION.to_le_bytes()[..], &(kind as u32).to_le_bytes(), &[0; 8], &owner.0].concat())
    }

    pub fn word(&mut self, word: u32) {
        self.0.extend(word.to_le_bytes());
    }

    pub fn count(&mut self, count: u64) {
        self.0.extend(count.to_le_bytes());
    }

    pub fn words<W: Word>(&mut self, words: &[W]) {
        self.count(words.len() as u64);
        self.0.extend(words.iter().flat_map(|word| word.to_u32().to_le_bytes()));
    }

    pub fn list<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.count(items.len() as u64);
        items.iter().for_each(|item| write(self, item));
    }

    /// The record, and its checksum.
    pub fn finish(mut self, context: Context<'_>) -> Result<(Vec<u8>, Identity)> {
        let length = (self.0.len() - HEADER) as u64;
        self.0[16..24].copy_from_slice(&length.to_le_bytes());
        let checksum = checksum(&self.0, context)?;
        self.0.extend(checksum.0);
        Ok((self.0, checksum))
    }
}

pub struct Reader<'a>(&'a [u8]);

/// Whether the header says so. Nothing is checked.
pub fn has_kind(bytes: &[u8], kind: Kind) -> bool {
    bytes.get(12..16) == Some(&(kind as u32).to_le_bytes())
}

/// Cuts the first record off `bytes`, as far as its header says; all of them if it cannot say.
pub fn split_record(bytes: &[u8]) -> (&[u8], &[u8]) {
    let length = bytes.get(16..24).and_then(|length| usize::try_from(Reader(length).count().ok()?).ok());
    bytes.split_at(
        length.map_or(usize::MAX, |length| length.saturating_add(HEADER + CHECKSUM)).min(bytes.len()),
    )
}

impl<'a> Reader<'a> {
    /// The payload of the one record in `bytes`, and its checksum.
    pub fn open(
        bytes: &'a [u8],
        kind: Kind,
        owner: &Identity,
        context: Context<'_>,
    ) -> Result<(Self, Identity)> {
        if !MAGIC.starts_with(&bytes[..bytes.len().min(8)]) {
            return Err(damaged("it does not begin as nfgb's data does"));
        }
        let Some((body, stored)) = bytes.split_last_chunk().filter(|(body, _)| body.len() >= HEADER) else {
            return Err(damaged("it is truncated"));
        };
        let mut header = Self(&body[8..HEADER]);
        let (version, stored_kind, length) = (header.word()?, header.word()?, header.count()?);
        if length != (body.len() - HEADER) as u64 {
            return Err(damaged("it is truncated, or has bytes after its end"));
        }
        if checksum(body, context)? != Identity(*stored) {
            return Err(damaged("its checksum does not match"));
        }
        if version != VERSION {
            let message =
                format!("the stored data has format version {version}, and this nfgb reads up to {VERSION}");
            return Err(Error::new(ErrorKind::NewerData, message));
        }
        let foreign = |message: &str| Err(Error::new(ErrorKind::ForeignData, message));
        match (stored_kind == kind as u32, header.0 == owner.0, kind) {
            (true, true, _) => Ok((Self(&body[HEADER..]), Identity(*stored))),
            (false, _, Kind::Plan | Kind::TestPlan) => foreign("the stored data is not a plan"),
            (false, _, _) if !has_kind(bytes, Kind::Images) && !has_kind(bytes, Kind::Verdicts) => {
                foreign("the stored data is not images")
            }
            (true, false, Kind::Plan | Kind::TestPlan) => foreign("the plan belongs to another problem"),
            _ => foreign("the images belong to another problem or another plan"),
        }
    }

    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (first, rest) = self.0.split_first_chunk().ok_or_else(|| damaged("a record ends too early"))?;
        self.0 = rest;
        Ok(*first)
    }

    pub fn word(&mut self) -> Result<u32> {
        self.take().map(u32::from_le_bytes)
    }

    pub fn count(&mut self) -> Result<u64> {
        self.take().map(u64::from_le_bytes)
    }

    /// Every item has at least a word, so a length is checked before anything is allocated for it.
    fn length(&mut self) -> Result<usize> {
        let length = self.count()?;
        if length > self.0.len() as u64 / 4 {
            Err(damaged("a list is longer than its record"))
        } else {
            Ok(length as usize)
        }
    }

    pub fn words<W: Word>(&mut self) -> Result<Vec<W>> {
        let length = self.length()?;
        let (words, rest) = self.0.split_at(4 * length);
        self.0 = rest;
        Ok(words.as_chunks().0.iter().map(|&bytes| W::from_u32(u32::from_le_bytes(bytes))).collect())
    }

    pub fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.length()?).map(|_| read(self)).collect()
    }

    pub fn finish(self) -> Result<()> {
        if self.0.is_empty() { Ok(()) } else { Err(damaged("a record has bytes to spare")) }
    }
}
