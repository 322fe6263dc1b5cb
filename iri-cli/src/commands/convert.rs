//! The commands that turn one item into one result.

use iri_core::{
    Charset, DecodeOptions, DomainOptions, EncodeOptions, Error, FromXmlOptions, IriRef, NormalizeOptions,
    PathOptions, PathStyle, RepairOptions, Severity, ToIriOptions, ToUriOptions, as_utf8,
};

use super::{Answer, Reader};
use crate::args::{self, DomainForm};
use crate::output::{Cursor, Diagnostic, Item, Out};

/// A command that makes one reference of another.
pub(super) fn mapping(
    mut reader: Reader,
    map: impl Fn(IriRef<&str>, &mut IriRef) -> Result<(), Error> + Clone + Sync + 'static,
) -> impl Answer {
    let mut result = IriRef::new();
    move |item: &Item<'_>, out: &mut Out<'_>| {
        reader.with(item.text, |iri| Ok(map(iri, &mut result)?))?;
        out.text(item, result.as_str())
    }
}

/// A command that makes a result of an item that is no reference.
fn importing<T: AsRef<str> + Default + Clone + Sync + 'static>(
    import: impl Fn(&[u8], &mut T) -> Result<(), Error> + Clone + Sync + 'static,
) -> impl Answer {
    let mut result = T::default();
    move |item: &Item<'_>, out: &mut Out<'_>| {
        import(item.text, &mut result)?;
        out.text(item, result.as_ref())
    }
}

pub(super) fn to_uri(args: args::ToUri, reader: Reader) -> impl Answer {
    let options = ToUriOptions::new().host(args.host).idna2008(args.idna2008);
    let options = args.query_charset.map_or(options, |charset| options.query_charset(charset));
    mapping(reader, move |iri, out| iri.to_uri_into(options, out))
}

pub(super) fn to_iri(args: args::ToIri, reader: Reader) -> impl Answer {
    let options = ToIriOptions::new().host(args.host).policy(args.policy);
    mapping(reader, move |iri, out| iri.to_iri_into(options, out))
}

pub(super) fn normalize(args: args::Normalize, reader: Reader) -> impl Answer {
    let options = NormalizeOptions::new().level(args.level).uri(args.uri);
    mapping(reader, move |iri, out| iri.normalize_into(options, out))
}

pub(super) fn encode(args: args::Encode, _: Reader) -> impl Answer {
    let options = EncodeOptions::new(args.part).uri(args.uri).form(args.form);
    importing(move |data, out| iri_core::encode_into(data, options, out))
}

pub(super) fn decode(args: args::Decode, reader: Reader) -> impl Answer {
    let (options, mut data) = (DecodeOptions::new().form(args.form).lenient(reader.lenient), Vec::new());
    move |item: &Item<'_>, out: &mut Out<'_>| {
        iri_core::decode_into(as_utf8(item.text)?, options, &mut data)?;
        out.data(item, &data)
    }
}

pub(super) fn domain(args: args::Domain, mut reader: Reader) -> impl Answer {
    let (options, mut result) = (DomainOptions::new().idna2008(args.idna2008), String::new());
    move |item: &Item<'_>, out: &mut Out<'_>| {
        let mut convert = |name: &str| match args.to {
            DomainForm::Ascii => iri_core::domain_to_ascii_into(name, options, &mut result),
            DomainForm::Unicode => iri_core::domain_to_unicode_into(name, options, &mut result),
        };
        if reader.lenient {
            reader.with(item.text, |name| Ok(convert(name.as_str())?))?;
        } else {
            convert(as_utf8(item.text)?)?;
        }
        out.text(item, &result)
    }
}

pub(super) fn from_leiri(reader: Reader) -> impl Answer {
    importing(move |text, out| match as_utf8(text)? {
        text if reader.lenient => IriRef::repair_into(text, RepairOptions::new(), out),
        text => IriRef::from_leiri_into(text, out),
    })
}

pub(super) fn repair(args: args::Repair, reader: Reader) -> impl Answer {
    let mut result = IriRef::new();
    move |item: &Item<'_>, out: &mut Out<'_>| {
        let options =
            RepairOptions::new().typed(args.typed).allow_bidi_formatting(reader.allow_bidi_formatting);
        let options = args.default_scheme.as_deref().map_or(options, |scheme| options.default_scheme(scheme));
        let text = as_utf8(item.text)?;
        IriRef::repair_into(text, options, &mut result)?;
        if !args.report {
            return out.text(item, result.as_str());
        }
        let changes = iri_core::repair_changes(text, options)?;
        if out.style.json {
            return out.object(item, |json| {
                json.string("output", result.as_str())?;
                json.list("changes", changes, |json, change| {
                    json.string("kind", change.kind().name()).and_then(|()| json.span(&change.span()))
                })
            });
        }
        let mut cursor = Cursor::default();
        for change in changes {
            let label = Some((Severity::Note, change.kind().name()));
            out.remark(
                item,
                &Diagnostic { label, message: &change, span: change.span(), hint: None },
                &mut cursor,
            );
        }
        out.text(item, result.as_str())
    }
}

fn path_options(args: &args::FileName) -> PathOptions {
    PathOptions::new(args.style.unwrap_or(PathStyle::NATIVE)).charset(args.charset)
}

pub(super) fn from_path(args: args::FileName, _: Reader) -> impl Answer {
    let (options, mut result) = (path_options(&args), IriRef::new());
    move |item: &Item<'_>, out: &mut Out<'_>| {
        let options = if out.origin.is_unicode { options.charset(Charset::UTF_8) } else { options };
        IriRef::from_path_into(item.text, options, &mut result)?;
        out.text(item, result.as_str())
    }
}

pub(super) fn to_path(args: args::FileName, mut reader: Reader) -> impl Answer {
    let (options, mut path) = (path_options(&args), Vec::new());
    move |item: &Item<'_>, out: &mut Out<'_>| {
        reader.with(item.text, |iri| Ok(iri.to_path_into(options, &mut path)?))?;
        out.data(item, &path)
    }
}

pub(super) fn to_xml(args: args::Xml, mut reader: Reader) -> impl Answer {
    let (charset, mut bytes): (Charset, _) = (args.charset, Vec::new());
    move |item: &Item<'_>, out: &mut Out<'_>| {
        reader.with(item.text, |iri| Ok(iri.to_xml_into(charset, &mut bytes)?))?;
        if out.style.json {
            return out.text(item, &charset.decode(&bytes)?);
        }
        out.bytes(&bytes)?;
        // In UTF-16 the terminator takes two bytes.
        charset.encode_into(char::from(out.style.terminator).encode_utf8(&mut [0]), &mut bytes)?;
        out.verbatim(&bytes)
    }
}

pub(super) fn from_xml(reader: Reader) -> impl Answer {
    let options =
        FromXmlOptions::new().lenient(reader.lenient).allow_bidi_formatting(reader.allow_bidi_formatting);
    importing(move |text, out| IriRef::from_xml_into(text, options, out))
}
