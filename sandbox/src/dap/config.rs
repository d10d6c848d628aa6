//! How a task is set up: out of band, or from a `dap-taskprov` header.

use sha2::{Digest, Sha256};
use veilkit::codec::{Reader, Writer};
use veilkit::{Result, ensure, error, text};

use super::draft::Draft;
use super::vdaf::Vdaf;

/// The values of a task that is set up out of band.
pub const INFO: &str = "sandbox";
pub const TIME_PRECISION: u64 = 3600;
pub const MIN_BATCH_SIZE: u64 = 1;

/// Type 0xff00, empty.
const TASKPROV_EXTENSION: &[u8] = &[0xff, 0, 0, 0];

/// What the aggregators enforce. The batches' size and mode are not among that.
pub struct Config {
    pub id: [u8; 32],
    pub draft: Draft,
    pub vdaf: Vdaf,
    /// The seconds in a unit of a report's time.
    pub time_unit: u64,
    /// When reports are taken, in seconds.
    pub lifetime: std::ops::Range<u64>,
    /// DAP-18's `TaskConfiguration`, which is part of the AAD.
    pub bound: Vec<u8>,
    /// The extensions that both shares must carry, as Janus has it.
    pub extensions: &'static [u8],
}

impl Config {
    /// `urls` are the Leader's and the Helper's.
    pub fn out_of_band(id: [u8; 32], draft: Draft, vdaf: Vdaf, urls: &[String; 2]) -> Result<Self> {
        let mut config = Self::plain(id, draft, vdaf);
        if draft == Draft::Dap18 {
            let (out, (codepoint, parameters)) = (&mut config.bound, config.vdaf.encode(draft)?);
            out.put_opaque::<1>("info", INFO.as_bytes())?;
            urls.iter().try_for_each(|url| out.put_opaque::<2>("a URL", url.as_bytes()))?;
            out.put([TIME_PRECISION, MIN_BATCH_SIZE].map(u64::to_be_bytes).as_flattened());
            out.put([1, 0, 0]); // time_interval, without parameters
            out.put(codepoint.to_be_bytes());
            out.put_opaque::<2>("the VDAF", &parameters)?;
            out.put([0, 0]); // no extensions
            config.time_unit = TIME_PRECISION;
        }
        Ok(config)
    }

    /// The header does not name its draft. A structured field is DAP-18's, and after the URLs,
    /// taskprov-05 has a query type where -06 has the zero that begins a length.
    pub fn from_header(header: &str) -> Result<Self> {
        let structured = header.strip_prefix(':').and_then(|rest| rest.strip_suffix(':'));
        let bytes = structured.map_or_else(|| text::from_base64url(header), text::from_base64);
        let bytes = bytes.ok_or_else(|| error!(Malformed, "dap-taskprov is not base64"))?;
        let rest = Reader::read_all(&bytes, "the TaskConfig", |reader| {
            let _parties = (reader.opaque::<1>()?, reader.opaque::<2>()?, reader.opaque::<2>()?);
            Ok(reader.rest())
        })?;
        Reader::read_all(rest, "the TaskConfig", |reader| match (structured, rest.first()) {
            (Some(_), _) => Self::read_dap_18(&bytes, reader),
            (None, Some(0)) => Self::read_wang_06(&bytes, reader),
            (None, _) => Self::read_wang_05(&bytes, reader),
        })
    }

    fn read_wang_05(bytes: &[u8], reader: &mut Reader<'_>) -> Result<Self> {
        require_batch_mode(reader.u8()?)?;
        let _query = (reader.bytes(8 + 2 + 4)?, reader.opaque::<2>()?);
        let expiration = reader.u64()?;
        require_no_dp(&[&[reader.u8()?], reader.opaque::<2>()?].concat())?;
        let vdaf = Vdaf::decode(Draft::Dap07, reader.u32()?, reader.opaque::<2>()?)?;
        Ok(Self::wang(bytes, Draft::Dap07, vdaf, expiration))
    }

    fn read_wang_06(bytes: &[u8], reader: &mut Reader<'_>) -> Result<Self> {
        let (_, mode, _) = reader
            .nested::<2, _>(|query| Ok((query.bytes(8 + 2 + 4)?, query.u8()?, query.rest())))?;
        require_batch_mode(mode)?;
        let expiration = reader.u64()?;
        let vdaf = reader.nested::<2, _>(|vdaf| {
            require_no_dp(vdaf.opaque::<2>()?)?;
            Vdaf::decode(Draft::Dap09, vdaf.u32()?, vdaf.rest())
        })?;
        Ok(Self::wang(bytes, Draft::Dap09, vdaf, expiration))
    }

    fn read_dap_18(bytes: &[u8], reader: &mut Reader<'_>) -> Result<Self> {
        let (time_unit, _min_batch_size) = (reader.u64()?, reader.u64()?);
        require_batch_mode(reader.u8()?)?;
        let _batch_config = reader.opaque::<2>()?;
        let vdaf = Vdaf::decode(Draft::Dap18, reader.u32()?, reader.opaque::<2>()?)?;
        let salted = Sha256::new_with_prefix(Sha256::digest("dap-taskprov task id"));
        let plain = Self::plain(salted.chain_update(bytes).finalize().into(), Draft::Dap18, vdaf);
        let lifetime = reader.nested::<2, _>(|extensions| {
            if extensions.is_empty() {
                return Ok(plain.lifetime.clone());
            }
            ensure!(extensions.u16()? == 1, Unsupported, "a task extension is unknown");
            let (start, duration) = extensions.nested::<2, _>(|i| Ok((i.u64()?, i.u64()?)))?;
            let seconds = |units: u64| units.saturating_mul(time_unit);
            Ok(seconds(start)..seconds(start.saturating_add(duration)))
        })?;
        Ok(Self { time_unit, lifetime, bound: bytes.into(), ..plain })
    }

    fn wang(bytes: &[u8], draft: Draft, vdaf: Vdaf, expiration: u64) -> Self {
        let plain = Self::plain(Sha256::digest(bytes).into(), draft, vdaf);
        Self { lifetime: 0..expiration, extensions: TASKPROV_EXTENSION, ..plain }
    }

    fn plain(id: [u8; 32], draft: Draft, vdaf: Vdaf) -> Self {
        let (lifetime, bound) = (0..u64::MAX, Vec::new());
        Self { id, draft, vdaf, time_unit: 1, lifetime, bound, extensions: &[] }
    }
}

fn require_batch_mode(mode: u8) -> Result<()> {
    ensure!(matches!(mode, 1 | 2), Unsupported, "the batch mode {mode} is unknown");
    Ok(())
}

fn require_no_dp(config: &[u8]) -> Result<()> {
    ensure!(config == [1], Unsupported, "the DP mechanism is not \"none\"");
    Ok(())
}
