import CoreLocation
import UIKit

/// iOS promises no hourly fix. On standby it wakes the app after a move of about 500 m, even one that was closed.
class Receiver: NSObject, CLLocationManagerDelegate {
  let manager: CLLocationManager = CLLocationManager()
  private var duty: Order = [:]

  func follow(_ order: Order) {
    duty = order
    UIDevice.current.isBatteryMonitoringEnabled = true
    manager.delegate = self
    manager.allowsBackgroundLocationUpdates = true
    manager.pausesLocationUpdatesAutomatically = false
    manager.desiredAccuracy = isTracking ? kCLLocationAccuracyBest : kCLLocationAccuracyHundredMeters
    if isTracking { manager.startUpdatingLocation() } else { manager.stopUpdatingLocation() }
    if isWanted {
      manager.startMonitoringSignificantLocationChanges()
    } else {
      manager.stopMonitoringSignificantLocationChanges()
    }
    locate()
  }

  private var isTracking: Bool { (duty["is_tracking"] as? Bool) == true }
  private var isWanted: Bool { ((duty["interval_ms"] as? Int) ?? 0) > 0 }

  func locate() {
    if isWanted && !isTracking { manager.requestLocation() }
  }

  func locationManager(_ manager: CLLocationManager, didUpdateLocations locations: [CLLocation]) {
    // The first is often one that the system has kept.
    guard let fix = locations.last, fix.timestamp.timeIntervalSinceNow > -60 else { return }
    let charge = Int((UIDevice.current.batteryLevel * 100).rounded())
    let place = fix.coordinate
    Core.signal("fix", ["lat": place.latitude, "lon": place.longitude, "accuracy": fix.horizontalAccuracy, "battery": charge])
  }

  func locationManager(_ manager: CLLocationManager, didFailWithError error: Error) {
    if (error as? CLError)?.code == .denied { Core.signal("no-fix") }
  }

  func locationManagerDidChangeAuthorization(_ manager: CLLocationManager) {
    follow(duty)
  }
}
