//! The reducer's part for getting a city, and for the files that were downloaded.

use super::app_state::{AppState, Notice};
use super::dialog::{Dialog, Purpose};
use crate::app::work::city::CityDownload;
use crate::app::work::downloads::Downloads;
use crate::app::work::opening::Request;
use crate::cities::{Delivery, Kept};
use std::path::PathBuf;

pub enum CityAction {
    Begin,
    /// The first thing that goes to the network.
    LookUp,
    Download,
    Delivered(Box<Delivery>),
    /// Imports the chosen area of a map that is too large.
    Cut,
    ShowDownloads,
    Refresh(PathBuf),
    Delete(Box<Kept>),
    /// Downloads the file that a scenario misses.
    FetchAgain,
    /// Stops what the dialog is waiting for, and leaves it open.
    Stop,
}

impl AppState {
    pub(super) fn get_a_city(&mut self, action: CityAction) {
        let folder = self.home.as_ref().map(|home| home.downloads.clone()).unwrap_or_default();
        match (action, &mut self.dialog) {
            (CityAction::Begin, _) if self.home.is_none() => {
                self.notice =
                    Some(Notice::Error("There is no folder for downloads. Name one in FAIRTRIP_HOME.".into()));
            }
            (CityAction::Begin, dialog) => {
                *dialog = Some(Dialog::City(Box::new(CityDownload::new(&self.waker, &folder))))
            }
            (CityAction::LookUp, Some(Dialog::City(city))) => city.look_up(&self.waker, &self.services),
            (CityAction::Download, Some(Dialog::City(city))) => city.download(&self.waker, &self.services),
            (CityAction::Stop, Some(Dialog::City(city))) => city.cancel(),
            (CityAction::Delivered(delivery), _) => {
                self.dialog = None;
                self.open(Request::Map(delivery.map, delivery.warnings));
            }
            (CityAction::Cut, _) => {
                if let Some(Dialog::Cut(too_large, choice)) = self.dialog.take()
                    && let Some(area) = choice.area
                {
                    self.open(Request::Cut(too_large, area));
                }
            }
            (CityAction::FetchAgain, Some(Dialog::Path(_))) => {
                if let Some(Dialog::Path(prompt)) = self.dialog.take()
                    && let Purpose::Locate(missing) = prompt.purpose
                {
                    self.open(Request::Fetch(missing, self.services.client.clone()));
                }
            }
            (CityAction::ShowDownloads, dialog) => {
                *dialog = Some(Dialog::Downloads(Box::new(Downloads::new(folder, self.downloaded.clone()))));
            }
            (CityAction::Refresh(path), dialog) => {
                let mut downloads = Downloads::new(folder, self.downloaded.clone());
                if let Some(kept) = Kept::at(&path) {
                    downloads.refresh(&self.waker, &self.services.client, kept);
                }
                *dialog = Some(Dialog::Downloads(Box::new(downloads)));
            }
            (CityAction::Delete(kept), Some(Dialog::Downloads(downloads))) => downloads.delete(&kept),
            (CityAction::Stop, Some(Dialog::Downloads(downloads))) => downloads.cancel(),
            // Its dialog has closed.
            _ => {}
        }
    }
}
