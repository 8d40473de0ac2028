//! The checkpoint's bytes: `MAGIC`, a version, a body in postcard's encoding, and a CRC-32 of all
//! that. Integers outside the body are 32 bits, little-endian.
//!
//! The structs here are the format, and are used for nothing else. Released files must keep
//! opening: to change what a body holds, add a version and keep this one.

use serde::{Deserialize, Serialize};

use crate::MAX_FILE_BYTES;

const MAGIC: &[u8] = b"spls checkpoint\n";
/// Version 1 has a `Body` alone. In version 2, `Accounts` follow it.
const VERSION: u32 = 2;
pub(super) const DAMAGED: &str = "the checkpoint is damaged; remove it to start again";

#[derive(Serialize, Deserialize)]
pub(super) struct Body {
    pub(super) identity: Identity,
    pub(super) seed: u64,
    pub(super) seconds: f64,
    pub(super) rounds: u64,
    pub(super) effort: Counters,
    pub(super) archive: Solutions,
    pub(super) unmerged: Solutions,
    pub(super) thinned: bool,
    pub(super) subproblem_solutions: Solutions,
    /// The weights and the failures of each.
    pub(super) subproblems: Vec<(Vec<f64>, u32)>,
    pub(super) enumerated: u64,
    /// Seconds, swaps, front size and hypervolume.
    pub(super) samples: Vec<(f64, u64, u64, f64)>,
    /// The history's reference point, and a typical difference, in each cost.
    pub(super) frame: Vec<(f64, f64)>,
    pub(super) sample_due_at_swaps: u64,
    pub(super) initial: u64,
    pub(super) unfinished: Solutions,
    pub(super) unfinished_effort: Counters,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Identity {
    pub(super) size: u64,
    pub(super) objectives: u64,
    pub(super) integer_costs: bool,
    pub(super) fingerprint: u64,
}

/// For each method that bids: its name, its gains, its swaps, its balance, and what it was granted.
pub(super) type Accounts = Vec<(String, [f64; 4])>;

/// Swaps, explorations, restarts, local searches, and the total size of their final archives.
pub(super) type Counters = [u64; 5];

/// Row after row. A cost is stored as its 64 bits.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Solutions {
    pub(super) costs: Vec<u64>,
    pub(super) entries: Vec<u16>,
    pub(super) visited: Vec<bool>,
}

pub(super) fn encode(contents: &(Body, Accounts)) -> Result<Vec<u8>, String> {
    let header = [MAGIC, &VERSION.to_le_bytes()].concat();
    let mut bytes = postcard::to_extend(contents, header).map_err(|error| error.to_string())?;
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err("the checkpoint would pass the limit of 1 GiB; lower max_front".into());
    }
    Ok(bytes)
}

pub(super) fn decode(bytes: &[u8]) -> Result<(Body, Accounts), String> {
    let rest = bytes.strip_prefix(MAGIC).ok_or("the file is not a checkpoint, or is damaged")?;
    let (version, rest) = rest.split_first_chunk().ok_or(DAMAGED)?;
    let version = u32::from_le_bytes(*version);
    if version > VERSION {
        return Err(format!(
            "the checkpoint has format version {version}, which needs a newer release of spls"
        ));
    }
    let (body, checksum) = rest.split_last_chunk().ok_or(DAMAGED)?;
    if crc32fast::hash(&bytes[..bytes.len() - checksum.len()]) != u32::from_le_bytes(*checksum) {
        return Err(DAMAGED.into());
    }
    let contents = match version {
        1 => postcard::from_bytes(body).map(|body| (body, Accounts::new())),
        _ => postcard::from_bytes(body),
    };
    contents.map_err(|_| DAMAGED.into())
}
