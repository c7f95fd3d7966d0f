/**
 * The steps behind {@code AllanDeviation}: a sensor's samples ({@code SensorSamples}), the stretch
 * in which they are still ({@code StillStretch}), their Allan variance ({@code AllanCurve}), and
 * the noise terms that explain it ({@code NoiseTerms}). Not API.
 */
package so3lab.study.allan;
