use anyhow::Context;
use serde_json::json;

use super::Output;
use crate::config::Config;
use crate::db::Db;
use crate::error::Error;
use crate::services::accounts;

/// Give someone a new password and end their logins, for when no administrator can log in
#[derive(clap::Args)]
#[command(after_help = "Example:\n  stopa --data /var/lib/stopa reset-password admin")]
pub struct ResetPassword {
    login: String,
    #[command(flatten)]
    output: Output,
}

impl ResetPassword {
    #[tokio::main]
    pub async fn run(self, config: &Config) -> anyhow::Result<()> {
        let location = config.database();
        location
            .existing()
            .await?
            .with_context(|| format!("{location}: no server has used it yet"))?;
        let password = accounts::reset_password(&Db::open(location).await?, &self.login).await;
        let password = password
            .map_err(Error::into_cause)
            .context(format!("\"{}\"", self.login))?;
        self.output.print(
            &json!({ "password": password }),
            &format!("The new password is {password}"),
        );
        Ok(())
    }
}
