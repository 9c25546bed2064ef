package cz.stopa.field

import android.Manifest
import android.app.Activity
import android.app.NotificationChannel
import android.app.NotificationManager
import android.content.ContentValues
import android.content.Context
import android.content.Intent
import android.content.pm.PackageManager
import android.location.LocationManager
import android.media.AudioManager
import android.net.Uri
import android.os.Build
import android.os.PowerManager
import android.provider.MediaStore
import android.provider.Settings
import org.json.JSONObject
import java.lang.ref.WeakReference

/** What the screens ask of the phone: see `device.rs`. */
object Errands {
    var window: WeakReference<Activity> = WeakReference(null)

    fun run(
        context: Context,
        errand: JSONObject,
    ) {
        when (errand.getString("type")) {
            "check" -> {
                Core.signal(context, "checks", mapOf("checks" to checks(context)))
                // A window is open, so the service may start now.
                DutyService.revive(context)
            }

            "mend" -> {
                mend(context, errand.getString("setting"))
            }

            "open" -> {
                open(context, Intent(Intent.ACTION_VIEW, Uri.parse(errand.getString("url"))))
            }

            "save" -> {
                save(context, errand.getString("name"), errand.getString("text"))
            }
        }
    }

    private fun checks(context: Context): Map<String, Boolean> {
        val notifications: NotificationManager = Notifications.manager(context)
        val audio = context.getSystemService(Context.AUDIO_SERVICE) as AudioManager
        val power = context.getSystemService(Context.POWER_SERVICE) as PowerManager
        val has: (String) -> Boolean = { context.checkSelfPermission(it) == PackageManager.PERMISSION_GRANTED }
        val isLoud: Boolean = 2 * audio.getStreamVolume(AudioManager.STREAM_ALARM) >= audio.getStreamMaxVolume(AudioManager.STREAM_ALARM)
        return mapOf(
            "notifications" to notifications.areNotificationsEnabled(),
            "alarm-sound" to (isLoud && hasSound(context)),
            "full-screen" to (Build.VERSION.SDK_INT < 34 || notifications.canUseFullScreenIntent()),
            "do-not-disturb" to passesDoNotDisturb(notifications),
            "battery" to power.isIgnoringBatteryOptimizations(context.getPackageName()),
            "hibernation" to (Build.VERSION.SDK_INT < 30 || context.getPackageManager().isAutoRevokeWhitelisted()),
            "location" to has(Manifest.permission.ACCESS_FINE_LOCATION),
            "background-location" to has(Manifest.permission.ACCESS_BACKGROUND_LOCATION),
            "location-service" to (context.getSystemService(Context.LOCATION_SERVICE) as LocationManager).isLocationEnabled(),
        )
    }

    private fun hasSound(context: Context): Boolean {
        val channel: NotificationChannel? = Notifications.manager(context).getNotificationChannel(Notifications.ALARM)
        return channel != null && channel.getImportance() >= NotificationManager.IMPORTANCE_HIGH && channel.getSound() != null
    }

    private fun passesDoNotDisturb(notifications: NotificationManager): Boolean {
        val allowed: Int? = runCatching { notifications.getNotificationPolicy().priorityCategories }.getOrNull()
        val passes: Boolean = allowed == null || allowed and NotificationManager.Policy.PRIORITY_CATEGORY_ALARMS != 0
        return passes && notifications.getCurrentInterruptionFilter() != NotificationManager.INTERRUPTION_FILTER_NONE
    }

    private fun mend(
        context: Context,
        setting: String,
    ) {
        val own: Uri = Uri.parse("package:${context.getPackageName()}")
        val ofNotifications: (String) -> Intent = { Intent(it).putExtra(Settings.EXTRA_APP_PACKAGE, context.getPackageName()) }
        val ofAlarm: Intent = ofNotifications(Settings.ACTION_CHANNEL_NOTIFICATION_SETTINGS)
        ofAlarm.putExtra(Settings.EXTRA_CHANNEL_ID, Notifications.ALARM)
        val activity: Activity? = window.get()
        val background: String = Manifest.permission.ACCESS_BACKGROUND_LOCATION
        if (setting == "background-location" && activity?.shouldShowRequestPermissionRationale(background) == true) {
            return activity.requestPermissions(arrayOf(background), 0)
        }
        val page: Intent =
            when (setting) {
                "notifications" -> ofNotifications(Settings.ACTION_APP_NOTIFICATION_SETTINGS)
                "alarm-sound" -> if (hasSound(context)) Intent(Settings.ACTION_SOUND_SETTINGS) else ofAlarm
                "full-screen" -> Intent(Settings.ACTION_MANAGE_APP_USE_FULL_SCREEN_INTENT, own)
                "do-not-disturb" -> Intent(Settings.ACTION_ZEN_MODE_PRIORITY_SETTINGS)
                "battery" -> Intent(Settings.ACTION_REQUEST_IGNORE_BATTERY_OPTIMIZATIONS, own)
                "location-service" -> Intent(Settings.ACTION_LOCATION_SOURCE_SETTINGS)
                else -> Intent(Settings.ACTION_APPLICATION_DETAILS_SETTINGS, own)
            }
        open(context, page)
    }

    private fun open(
        context: Context,
        intent: Intent,
    ): Unit = context.startActivity(intent.addFlags(Intent.FLAG_ACTIVITY_NEW_TASK))

    /** Into Downloads, and then on to any other app. */
    private fun save(
        context: Context,
        name: String,
        text: String,
    ) {
        val entry = ContentValues()
        entry.put(MediaStore.MediaColumns.DISPLAY_NAME, name)
        val file: Uri = context.getContentResolver().insert(MediaStore.Downloads.EXTERNAL_CONTENT_URI, entry) ?: return
        context.getContentResolver().openOutputStream(file)?.use { it.write(text.toByteArray()) }
        val share: Intent = Intent(Intent.ACTION_SEND).setType("application/gpx+xml").putExtra(Intent.EXTRA_STREAM, file)
        open(context, Intent.createChooser(share.addFlags(Intent.FLAG_GRANT_READ_URI_PERMISSION), name))
    }
}
