//! `stopa reset-password`.

use anyhow::Context;
use serde_json::json;

use crate::base::config::Config;
use crate::base::db::Db;
use crate::base::error::Error;
use crate::cli::Output;
use crate::people::logins;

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
        // Opening the database would make one where there is none.
        location
            .connect_if_used()
            .await?
            .with_context(|| format!("{location}: no server has used it yet"))?;

        let password = logins::reset_password(&Db::open(location).await?, &self.login)
            .await
            .map_err(Error::into_cause)
            .context(format!("\"{}\"", self.login))?;
        self.output.print(
            &json!({ "password": password }),
            &format!("The new password is {password}"),
        );
        Ok(())
    }
}
