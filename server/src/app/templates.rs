//! Says which feature writes the text of each kind of delivery.

use std::sync::Arc;

use async_trait::async_trait;

use crate::base::Base;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::delivery::address::DeliveryAddress;
use crate::delivery::channels::Outgoing;
use crate::delivery::compose::Templates;
use crate::delivery::db::jobs::Job;
use crate::{callout, messages};

/// The templates of all features.
pub struct AllTemplates(pub Arc<Base>);

#[async_trait]
impl Templates for AllTemplates {
    async fn compose(&self, conn: &mut Conn, job: &Job) -> Result<Option<Outgoing>> {
        let config = &self.0.config;
        let delivery = &job.delivery;
        let Some(address) = DeliveryAddress::of(delivery) else {
            return Ok(None);
        };
        match address {
            DeliveryAddress::Device(device) => {
                callout::templates::page_push(config, conn, job, device).await
            }
            DeliveryAddress::RecipientsNumber => {
                callout::templates::sms(config, conn, delivery).await
            }
            DeliveryAddress::Email(to) => {
                callout::templates::list_email(config, conn, delivery, to).await
            }
            DeliveryAddress::Test { device, page } => {
                callout::templates::test_push(conn, delivery, device, page).await
            }
            DeliveryAddress::Warning { device, message } => {
                messages::templates::warning_push(conn, delivery, device, message).await
            }
        }
    }
}
