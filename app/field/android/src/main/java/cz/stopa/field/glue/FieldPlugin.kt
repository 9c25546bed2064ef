package cz.stopa.field.glue

import android.app.Activity
import androidx.appcompat.app.AppCompatActivity
import app.tauri.annotation.TauriPlugin
import app.tauri.plugin.Plugin
import cz.stopa.field.Core
import cz.stopa.field.Errands
import java.lang.ref.WeakReference

@TauriPlugin
class FieldPlugin(
    activity: Activity,
) : Plugin(activity) {
    init {
        Core.start(activity)
        Errands.window = WeakReference(activity)
        PushService.announceToken(activity)
    }

    override fun onResume(activity: AppCompatActivity) {
        Errands.window = WeakReference(activity)
    }
}
