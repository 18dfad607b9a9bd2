//! What the colours of a PDF mean: its output intent and colour spaces.

use lopdf::{Dictionary, Object, ObjectId, dictionary};

use super::ops::Ops;
use super::sheet::Sheet;
use super::{Pdf, Profile, deflated, text};
use crate::media::deflate;
use crate::style::{Color, Settings};

/// A compact profile that Clinton Ingram gave to the public domain (CC0).
const SRGB: &[u8] = include_bytes!("sRGB-v4.icc");

/// What greys may be printed with.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Inks {
    Any,
    /// This needs a CMYK press to be implied or stated.
    BlackAlone,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tool {
    Fill,
    Stroke,
}

impl Ops {
    /// A grey is one ink, so that black text is not printed in four.
    pub fn color(&mut self, Color(red, green, blue): Color, inks: Inks, tool: Tool) {
        let share = |channel: u8| (i64::from(channel) * 1000 + 127) / 255;
        let (fill, stroke) = match (red == green && green == blue, inks) {
            (true, Inks::BlackAlone) => {
                self.op("0 0 0 ").decimal(1000 - share(red), 3);
                ("k ", "K ")
            }
            (true, Inks::Any) => {
                self.decimal(share(red), 3);
                ("g ", "G ")
            }
            (false, _) => {
                self.decimal(share(red), 3).decimal(share(green), 3).decimal(share(blue), 3);
                ("rg ", "RG ")
            }
        };
        self.op(if tool == Tool::Fill { fill } else { stroke });
    }
}

impl Pdf {
    /// Adds the output intent, and the colour spaces that pages name. Returns the one that stands for RGB, if any does.
    pub(super) fn add_colors(
        &mut self,
        settings: &Settings,
        profile: Option<&Profile>,
        sheet: &Sheet,
    ) -> Option<Object> {
        let standard = settings.pdf_standard;
        let mut embed = |data: &[u8], components: u8| {
            self.document.add_object(deflated(dictionary! { "N" => i64::from(components) }, deflate(data)))
        };
        let intent = match (profile, self.coated_paper) {
            (Some(profile), _) => Some((embed(&profile.data, profile.components), "Custom", profile.name.as_str())),
            (None, Some(coated)) => Some((coated, "FOGRA39", "Coated FOGRA39 (ISO 12647-2:2004)")),
            (None, None) => standard.archive.map(|_| (embed(SRGB, 3), "sRGB", "sRGB IEC61966-2.1")),
        };
        // Under a press's intent, RGB has a meaning only if its own profile is given.
        let rgb = (standard.print || profile.is_some())
            .then(|| Object::Array(vec!["ICCBased".into(), embed(SRGB, 3).into()]));
        let mut spaces = Dictionary::new();
        rgb.iter().for_each(|space| spaces.set("DefaultRGB", space.clone()));
        if sheet.marks.is_some() {
            let tint = dictionary! { "FunctionType" => 2, "Domain" => vec![0.into(), 1.into()], "C0" => vec![1.into()], "C1" => vec![0.into()], "N" => 1 };
            spaces.set("Registration", vec!["Separation".into(), "All".into(), "DeviceGray".into(), tint.into()]);
        }
        self.resources.set("ColorSpace", spaces);
        if let Some((id, condition, name)) = intent {
            let kind = if standard.archive.is_some() { "GTS_PDFA1" } else { "GTS_PDFX" };
            let mut intent = dictionary! { "Type" => "OutputIntent", "S" => kind, "OutputConditionIdentifier" => text(condition), "Info" => text(name), "DestOutputProfile" => id };
            if Some(id) == self.coated_paper {
                intent.set("RegistryName", text("http://www.color.org"));
            }
            self.catalog.set("OutputIntents", vec![Object::from(intent)]);
            self.leave_inks_to(id);
        }
        rgb
    }

    /// A CMYK picture whose profile is that of the press is already in its inks, and PDF/X wants it given so.
    fn leave_inks_to(&mut self, intent: ObjectId) {
        let document = &self.document;
        let stream = |id: ObjectId| document.get_object(id).and_then(Object::as_stream).ok();
        let Some(press) =
            stream(intent).filter(|press| press.dict.get(b"N").and_then(Object::as_i64).is_ok_and(|inks| inks == 4))
        else {
            return;
        };
        let with_its_profile = |(image, object): (&ObjectId, &Object)| {
            let space = object.as_stream().ok()?.dict.get(b"ColorSpace").ok()?.as_array().ok()?;
            let profile = space.get(1)?.as_reference().ok()?;
            (stream(profile)?.content == press.content).then_some((*image, profile))
        };
        let found: Vec<(ObjectId, ObjectId)> = document.objects.iter().filter_map(with_its_profile).collect();
        for (image, profile) in found {
            self.document.objects.remove(&profile);
            if let Ok(image) = self.document.get_object_mut(image).and_then(Object::as_stream_mut) {
                image.dict.set("ColorSpace", "DeviceCMYK");
            }
        }
    }
}
