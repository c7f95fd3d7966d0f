package so3lab.filter;

/** How a filter's differential equations are stepped from row to row. */
public enum Scheme {
  /**
   * The default. The gyro's sample j carries R̂ and P from tⱼ₋₁ to tⱼ; then the directions of row j
   * are added to P⁻¹ and correct R̂. P stays positive definite at any step length.
   */
  SPLIT,

  /**
   * The literal scheme: R̂ⱼ₊₁ = R̂ⱼ exp(dt (ωⱼ − Pⱼ lⱼ)×) and Pⱼ₊₁ = Pⱼ + dt Ṗⱼ. It diverges once
   * dt P k⁻² nears 1.
   */
  EULER
}
