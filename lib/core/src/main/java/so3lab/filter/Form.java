package so3lab.filter;

/** Which of its two implementations a Riccati filter runs. They agree to 1e-10. */
public enum Form {
  /** The default: straight-line Java that allocates nothing. */
  KERNEL,

  /** The paper's equations on batched ND4J arrays, as a user's gain law is run. Far slower. */
  EQUATIONS
}
