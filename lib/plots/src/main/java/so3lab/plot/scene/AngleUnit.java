package so3lab.plot.scene;

/** The unit of the angles in a scene's captions. */
public record AngleUnit(double perRadian, String symbol) {
  static final AngleUnit DEGREES = new AngleUnit(Math.toDegrees(1), "°");
  static final AngleUnit ARCSECONDS = new AngleUnit(Math.toDegrees(3600), "″");
}
