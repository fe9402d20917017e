//! A lesson, and its file: a scenario, and pages that change some of its keys.

use crate::draw::field::FieldChoice;
use crate::import::Source;
use crate::scenario::{ScenarioData, explain_json, folder_of};
use crate::support::saving;
use crate::support::{Error, Result, encoding};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use std::ops::Not;
use std::path::Path;

const VERSION: u32 = 1;
const MOST_BYTES: u64 = 16 << 20;
pub const MOST_PAGES: usize = 100;
pub const MOST_LETTERS: usize = 2000;

/// The cause goes on from the name of the file.
type OrCause<T> = std::result::Result<T, String>;
type Keys = Map<String, Value>;

#[derive(Clone, Debug, PartialEq)]
pub struct Lesson {
    pub title: String,
    /// Never empty.
    pub pages: Vec<Page>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Page {
    /// `{total}` and the like stand for the figures of the page's answer.
    pub text: String,
    pub scenario: ScenarioData,
    pub watch: bool,
    pub regions: bool,
    pub field: Option<FieldChoice>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct LessonFile {
    version: Option<u32>,
    title: String,
    scenario: Keys,
    pages: Vec<PageFile>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct PageFile {
    text: String,
    /// Keys that replace the lesson's scenario's on this page. A null removes one.
    #[serde(default, skip_serializing_if = "Keys::is_empty")]
    change: Keys,
    #[serde(default, skip_serializing_if = "Not::not")]
    watch: bool,
    #[serde(default, skip_serializing_if = "Not::not")]
    regions: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    field: Option<FieldChoice>,
    /// What the text of a bundled lesson takes for granted. Only the tests read it.
    #[serde(default, skip_serializing, rename = "checks")]
    _checks: serde::de::IgnoredAny,
}

pub(super) fn changed(scenario: &Keys, change: &Keys, folder: &Path) -> OrCause<ScenarioData> {
    let mut keys = scenario.clone();
    keys.extend(change.clone());
    keys.retain(|_, value| !value.is_null());
    ScenarioData::from_json(&Value::Object(keys).to_string(), folder)
}

impl Lesson {
    /// None if the file is something else, such as a scenario.
    pub fn open(path: &Path) -> Result<Option<Self>> {
        #[derive(Deserialize)]
        struct Paged {
            pages: Option<serde::de::IgnoredAny>,
        }
        let bytes = Source::new(path)?.bytes(MOST_BYTES)?;
        let text = encoding::decode(&bytes);
        // A lesson that is damaged must not be explained as a scenario.
        if !serde_json::from_str(&text).map_or_else(|_| text.contains("\"pages\""), |file: Paged| file.pages.is_some())
        {
            return Ok(None);
        }
        Self::from_json(&text, &folder_of(path)).map(Some).map_err(|cause| Error::file(path, cause))
    }

    pub fn from_json(json: &str, folder: &Path) -> OrCause<Self> {
        let mut reader = serde_json::Deserializer::from_str(json);
        let file: LessonFile =
            serde_path_to_error::deserialize(&mut reader).map_err(|error| explain_json("lesson", error))?;
        reader.end().map_err(|cause| format!("there is more after the lesson: {cause}"))?;
        if let Some(version) = file.version.filter(|&version| version != VERSION) {
            return Err(format!("this lesson has version {version}, and this fairtrip reads version {VERSION}"));
        }
        if !(1..=MOST_PAGES).contains(&file.pages.len()) {
            return Err(format!("a lesson has 1 to {MOST_PAGES} pages, and this has {}", file.pages.len()));
        }
        let page = |(page, number): (PageFile, usize)| {
            if page.text.chars().count() > MOST_LETTERS {
                return Err(format!("the text of page {number} is past the limit of {MOST_LETTERS} letters"));
            }
            let scenario =
                changed(&file.scenario, &page.change, folder).map_err(|cause| format!("on page {number}, {cause}"))?;
            Ok(Page { text: page.text, scenario, watch: page.watch, regions: page.regions, field: page.field })
        };
        Ok(Self { title: file.title, pages: file.pages.into_iter().zip(1..).map(page).collect::<OrCause<_>>()? })
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let folder = folder_of(path);
        let keys =
            |page: &Page| serde_json::from_str::<Keys>(&page.scenario.to_json(Some(&folder))?).map_err(Error::internal);
        let scenario = keys(&self.pages[0])?;
        let page = |page: &Page| {
            let mut change: Keys = scenario.keys().map(|key| (key.clone(), Value::Null)).collect();
            change.extend(keys(page)?);
            change.retain(|key, value| scenario.get(key) != Some(value));
            let Page { watch, regions, field, .. } = *page;
            Ok(PageFile { text: page.text.clone(), change, watch, regions, field, _checks: serde::de::IgnoredAny })
        };
        let pages = self.pages.iter().map(page).collect::<Result<_>>()?;
        let file = LessonFile { version: Some(VERSION), title: self.title.clone(), scenario, pages };
        saving::save(path, (serde_json::to_string_pretty(&file).map_err(Error::internal)? + "\n").as_bytes())
    }
}
