//! Arrow's files, which Feather's are, and its streams. The crate's zstd needs a C compiler for
//! wasm, so the messages are walked here and such buffers unpacked first.

use super::arrays::{add_batch, levels};
use super::{meaning, pandas};
use crate::unpacking::{from_lz4, from_zstd};
use arrow_array::RecordBatch;
use arrow_buffer::Buffer;
use arrow_ipc::reader::{read_dictionary, read_record_batch};
use arrow_ipc::{CompressionType, Message, root_as_message};
use arrow_schema::Schema;
use files::{Flattened, Raw, Reader, damaged};
use flatbuffers::FlatBufferBuilder;
use notebook::{Kind, Problem, Result};
use std::collections::HashMap;
use std::sync::Arc;
use table::limits::{fits, table_fits};

const MAGIC: &[u8] = b"ARROW1";
const CONTINUATION: [u8; 4] = [0xff; 4];
/// Stands for a buffer's unpacked length where it is not packed after all.
const AS_IT_IS: i64 = -1;
const CURE: &str = "Work on a sample of it here.";

fn broken(error: impl std::fmt::Display) -> Problem {
    damaged(format!("Arrow file: {error}"))
}

fn cut(bytes: &[u8], start: i64, length: i64) -> Result<&[u8]> {
    let range =
        || Some(usize::try_from(start).ok()?..usize::try_from(start.checked_add(length)?).ok()?);
    range()
        .and_then(|range| bytes.get(range))
        .ok_or_else(|| broken("it ends too soon"))
}

/// The message at the start of `rest`, and its body. `None` at the end of a stream.
fn next<'a>(rest: &mut &'a [u8]) -> Result<Option<(Message<'a>, &'a [u8])>> {
    let bytes = rest.strip_prefix(&CONTINUATION).unwrap_or(rest);
    let Some((length, bytes)) = bytes
        .split_first_chunk()
        .filter(|(length, _)| **length != [0; 4])
    else {
        return Ok(None);
    };
    let length = i64::from(i32::from_le_bytes(*length));
    let message = root_as_message(cut(bytes, 0, length)?).map_err(broken)?;
    let body = cut(bytes, length, message.bodyLength())?;
    *rest = &bytes[length as usize + body.len()..];
    Ok(Some((message, body)))
}

/// The schema, and each later message with its body. A file's footer says where those are.
type Contents<'a> = (Schema, Vec<(Message<'a>, &'a [u8])>);

fn contents(mut bytes: &[u8]) -> Result<Contents<'_>> {
    let no_schema = || broken("it has no schema");
    if !bytes.starts_with(MAGIC) {
        let schema = next(&mut bytes)?.and_then(|(message, _)| message.header_as_schema());
        let messages =
            std::iter::from_fn(|| next(&mut bytes).transpose()).collect::<Result<_>>()?;
        return Ok((
            arrow_ipc::convert::fb_to_schema(schema.ok_or_else(no_schema)?),
            messages,
        ));
    }
    let end = bytes.strip_suffix(MAGIC).and_then(<[u8]>::split_last_chunk);
    let (before, length) = end.ok_or_else(|| broken("it ends too soon"))?;
    let length = i64::from(i32::from_le_bytes(*length));
    let footer = arrow_ipc::root_as_footer(cut(before, before.len() as i64 - length, length)?)
        .map_err(broken)?;
    let mut messages = vec![];
    for block in footer
        .dictionaries()
        .into_iter()
        .chain(footer.recordBatches())
        .flatten()
    {
        let mut rest = cut(
            bytes,
            block.offset(),
            (bytes.len() as i64).saturating_sub(block.offset()),
        )?;
        messages.extend(next(&mut rest)?);
    }
    Ok((
        arrow_ipc::convert::fb_to_schema(footer.schema().ok_or_else(no_schema)?),
        messages,
    ))
}

/// Checks the sizes that a batch claims. Gives its body, and describes that in `builder`.
fn unpacked<'b>(
    batch: arrow_ipc::RecordBatch,
    body: &[u8],
    builder: &mut FlatBufferBuilder<'b>,
) -> Result<(flatbuffers::WIPOffset<arrow_ipc::RecordBatch<'b>>, Buffer)> {
    let codec = batch.compression().map(|compression| compression.codec());
    let (mut whole, mut places) = (vec![], vec![]);
    for place in batch.buffers().into_iter().flatten() {
        let (stored, start) = (cut(body, place.offset(), place.length())?, whole.len());
        let packed = codec
            .zip(stored.split_first_chunk())
            .map(|(codec, (size, rest))| (codec, i64::from_le_bytes(*size), rest));
        let size = packed.map_or(stored.len() as i64, |(_, size, _)| size);
        fits(
            2.0 * (start as f64 + size as f64),
            "A batch of its rows",
            CURE,
        )?;
        match packed {
            None => whole.extend_from_slice(stored),
            Some((_, AS_IT_IS | 0, rest)) => whole.extend_from_slice(rest),
            Some((CompressionType::ZSTD, _, rest)) => {
                from_zstd(rest, size as u64, &mut whole).map_err(broken)?
            }
            Some((_, _, rest)) => from_lz4(rest, size as u64, &mut whole).map_err(broken)?,
        }
        places.push(arrow_ipc::Buffer::new(
            start as i64,
            (whole.len() - start) as i64,
        ));
        whole.resize(whole.len().next_multiple_of(16), 0);
    }
    let nodes: Vec<_> = batch.nodes().into_iter().flatten().copied().collect();
    let counts: Vec<i64> = batch.variadicBufferCounts().into_iter().flatten().collect();
    let parts = arrow_ipc::RecordBatchArgs {
        length: batch.length(),
        nodes: Some(builder.create_vector(&nodes)),
        buffers: Some(builder.create_vector(&places)),
        compression: None,
        variadicBufferCounts: Some(builder.create_vector(&counts)),
    };
    Ok((
        arrow_ipc::RecordBatch::create(builder, &parts),
        Buffer::from_vec(whole),
    ))
}

/// Calls `take` with each batch of rows, and the share of the file that is done.
fn each_batch(
    schema: &Arc<Schema>,
    messages: &[(Message, &[u8])],
    mut take: impl FnMut(RecordBatch, f64) -> Result<()>,
) -> Result<()> {
    let mut dictionaries = HashMap::new();
    for (at, (message, body)) in messages.iter().enumerate() {
        let (mut builder, version) = (FlatBufferBuilder::new(), message.version());
        if let Some(batch) = message.header_as_record_batch() {
            table_fits(
                batch.length() as f64,
                schema.fields().len().max(1),
                "The table",
                CURE,
            )?;
            let (described, body) = unpacked(batch, body, &mut builder)?;
            builder.finish_minimal(described);
            let batch = flatbuffers::root::<arrow_ipc::RecordBatch>(builder.finished_data())
                .map_err(broken)?;
            let batch =
                read_record_batch(&body, batch, schema.clone(), &dictionaries, None, &version);
            take(
                batch.map_err(broken)?,
                (at + 1) as f64 / messages.len() as f64,
            )?;
        } else if let Some(dictionary) = message.header_as_dictionary_batch() {
            let values = dictionary
                .data()
                .ok_or_else(|| broken("a dictionary is empty"))?;
            let (described, body) = unpacked(values, body, &mut builder)?;
            let parts = arrow_ipc::DictionaryBatchArgs {
                id: dictionary.id(),
                data: Some(described),
                isDelta: dictionary.isDelta(),
            };
            let described = arrow_ipc::DictionaryBatch::create(&mut builder, &parts);
            builder.finish_minimal(described);
            let dictionary =
                flatbuffers::root::<arrow_ipc::DictionaryBatch>(builder.finished_data())
                    .map_err(broken)?;
            read_dictionary(&body, dictionary, schema, &mut dictionaries, &version)
                .map_err(broken)?;
        }
    }
    Ok(())
}

/// The columns of the file, with its decisions told to `reader`.
pub fn read(bytes: &[u8], reader: &mut Reader) -> Result<Vec<Raw>> {
    let (schema, messages) = contents(bytes)?;
    let (schema, mut table, mut orders) = (Arc::new(schema), Flattened::default(), HashMap::new());
    each_batch(&schema, &messages, |batch, share| {
        for (field, array) in schema.fields().iter().zip(batch.columns()) {
            orders.extend(levels(field, array).map(|levels| (field.name(), levels)));
        }
        (reader.progress)(share);
        add_batch(&mut table, &batch)
    })?;
    table.name_if_empty(schema.fields().iter().map(|field| field.name().clone()));
    reader.reading.format = "arrow".into();
    let fields = meaning::leaves(schema.fields(), "");
    let mut columns = table.finish(reader, |name| {
        fields
            .get(name)
            .map_or(Kind::Text, |field| meaning::kind_of(field))
    });
    for (raw, key) in columns.iter_mut().zip(reader.reading.keys.clone()) {
        let Some(field) = fields.get(&key) else {
            continue;
        };
        *raw = Raw::declared(
            orders
                .get(&key)
                .map_or_else(|| raw.column.clone(), |order| raw.column.ordered_as(order)),
        );
        meaning::apply(raw, field, reader);
        if field.data_type().is_numeric() {
            meaning::round_decimals(raw, reader);
        }
    }
    if let Some(about) = schema.metadata().get("pandas") {
        pandas::restore_index(&mut columns, about, reader);
    }
    Ok(columns)
}
