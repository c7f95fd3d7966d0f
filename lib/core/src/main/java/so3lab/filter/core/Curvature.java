package so3lab.filter.core;

/** Which of GAME's curvature terms a Riccati equation has. */
public enum Curvature {
  NONE,
  /** With (ŷᵢ − yᵢ) ŷᵢᵀ, which makes the P·P terms the Hessian of the measurement cost. */
  CORRECTED,
  /** With (ŷᵢ − yᵢ) yᵢᵀ, as the paper's (38) prints it. */
  AS_PRINTED
}
