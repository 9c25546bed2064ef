import CoreLocation
import UIKit
import UserNotifications

/// What the screens ask of the phone: see `device.rs`.
enum Errands {
  static func run(_ errand: Order) {
    let field: (String) -> String = { (errand[$0] as? String) ?? "" }
    switch field("type") {
    case "check": check()
    case "mend": mend(field("setting"))
    case "open": show(field("url"))
    case "save": share(field("name"), field("text"))
    default: break
    }
  }

  private static func check() {
    let location: CLAuthorizationStatus = Core.receiver.manager.authorizationStatus
    let isPrecise: Bool = Core.receiver.manager.accuracyAuthorization == .fullAccuracy
    Core.alarm.centre.getNotificationSettings { settings in
      let isCritical: Bool = settings.criticalAlertSetting == .enabled
      let checks: [String: Bool] = [
        "notifications": settings.authorizationStatus == .authorized,
        "alarm-sound": isCritical || settings.soundSetting == .enabled,
        "do-not-disturb": isCritical || settings.timeSensitiveSetting == .enabled,
        "critical-alerts": isCritical,
        "location": isPrecise && [.authorizedAlways, .authorizedWhenInUse].contains(location),
        "background-location": location == .authorizedAlways,
        "location-service": CLLocationManager.locationServicesEnabled(),
      ]
      Core.signal("checks", ["checks": checks])
      Core.alarm.announceToken(settings)
    }
  }

  /// iOS asks each question once. After that, only its settings can change the answer.
  private static func mend(_ setting: String) {
    let wasAsked: Bool = UserDefaults.standard.bool(forKey: setting)
    UserDefaults.standard.set(true, forKey: setting)
    if setting == "critical-alerts" && !wasAsked {
      Core.alarm.centre.requestAuthorization(options: [.alert, .sound, .criticalAlert]) { _, _ in }
    } else if setting == "background-location" && !wasAsked {
      Core.receiver.manager.requestAlwaysAuthorization()
    } else {
      show(UIApplication.openSettingsURLString)
    }
  }

  private static func show(_ address: String) {
    if let url = URL(string: address) { UIApplication.shared.open(url) }
  }

  private static func share(_ name: String, _ text: String) {
    let file: URL = FileManager.default.temporaryDirectory.appendingPathComponent(name)
    try? text.write(to: file, atomically: true, encoding: .utf8)
    let scene = UIApplication.shared.connectedScenes.first as? UIWindowScene
    let root: UIViewController? = scene?.keyWindow?.rootViewController
    let sheet = UIActivityViewController(activityItems: [file], applicationActivities: nil)
    sheet.popoverPresentationController?.sourceView = root?.view
    root?.present(sheet, animated: true)
  }
}
