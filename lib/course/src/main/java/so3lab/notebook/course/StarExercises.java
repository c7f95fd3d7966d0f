package so3lab.notebook.course;

import static so3lab.notebook.course.StarFilter.Slip.BACKWARDS;
import static so3lab.notebook.course.StarFilter.Slip.BIAS_SIGN;
import static so3lab.notebook.course.StarFilter.Slip.BIAS_TURNED_BACK;
import static so3lab.notebook.course.StarFilter.Slip.BIAS_UNTURNED;
import static so3lab.notebook.course.StarFilter.Slip.BODY_CORRECTION;
import static so3lab.notebook.course.StarFilter.Slip.BODY_ERROR;
import static so3lab.notebook.course.StarFilter.Slip.EULER_DECAY;
import static so3lab.notebook.course.StarFilter.Slip.NOISE_DT;
import static so3lab.notebook.course.StarFilter.Slip.NOISE_UNTURNED;
import static so3lab.notebook.course.StarFilter.Slip.NONE;
import static so3lab.notebook.course.StarFilter.Slip.NO_NOISE;
import static so3lab.notebook.course.StarFilter.Slip.RANDOM_WALK;
import static so3lab.notebook.course.StarFilter.Slip.RAW_GYRO;
import static so3lab.notebook.course.StarFilter.Slip.RESET;
import static so3lab.notebook.course.StarFilter.Slip.WORLD_GYRO;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;
import so3lab.notebook.Exercise;
import so3lab.notebook.Exercise.Inputs;
import so3lab.notebook.course.StarFilter.Slip;

/** The checks of the assignment on the MEKF with bias. */
final class StarExercises {
  private StarExercises() {}

  static List<Exercise> all() {
    return List.of(
        on(
            "transition",
            "Rhat dt tau",
            (in, slip) -> StarFilter.transition(in.get("Rhat"), in.get("dt"), in.get("tau"), slip),
            BIAS_SIGN,
            BIAS_UNTURNED,
            BIAS_TURNED_BACK,
            RANDOM_WALK,
            EULER_DECAY),
        on(
            "process noise",
            "dt sigmaGyro sigmaBias tau",
            (in, slip) -> StarFilter.noise(in.get("dt"), in, slip),
            NOISE_DT,
            RANDOM_WALK),
        coast("attitude", StarFilter::attitude, RAW_GYRO, WORLD_GYRO),
        coast("bias", StarFilter::bias, RANDOM_WALK, EULER_DECAY),
        coast("covariance", StarFilter::p, NO_NOISE, BIAS_SIGN, BIAS_UNTURNED, NOISE_DT),
        on(
            "NIS",
            "Rhat biasHat P Y N",
            (in, slip) -> StarFilter.of(in, slip).nis(in.get("Y"), in.get("N")),
            NOISE_UNTURNED,
            BODY_ERROR),
        correct(
            "attitude",
            StarFilter::attitude,
            NOISE_UNTURNED,
            BODY_ERROR,
            BODY_CORRECTION,
            BACKWARDS),
        correct("bias", StarFilter::bias, NOISE_UNTURNED, BODY_ERROR, BACKWARDS)
            .withMistake(
                "you leave the bias as it was, but K has six rows", in -> in.get("biasHat")),
        correct("covariance", StarFilter::p, NOISE_UNTURNED, RESET)
            .withMistake("your P does not shrink", in -> in.get("P")),
        on(
            "NEES",
            "Rhat biasHat P R bias",
            (in, slip) -> StarFilter.of(in, slip).nees(in.get("R"), in.get("bias")),
            BODY_ERROR,
            BACKWARDS),
        Flights.everyRow(),
        Flights.neesTest());
  }

  private static Exercise coast(String part, Function<StarFilter, Matrix> of, Slip... slips) {
    return on(
        "coast: " + part,
        "Rhat biasHat P omega dt sigmaGyro sigmaBias tau",
        (in, slip) -> of.apply(StarFilter.of(in, slip).coast(in.get("omega"), in.get("dt"), in)),
        slips);
  }

  private static Exercise correct(String part, Function<StarFilter, Matrix> of, Slip... slips) {
    return on(
        "correct: " + part,
        "Rhat biasHat P Y N",
        (in, slip) -> of.apply(StarFilter.of(in, slip).correct(in.get("Y"), in.get("N"))),
        slips);
  }

  /** Returns an exercise on the named inputs, whose known mistakes are the model's slips. */
  private static Exercise on(
      String name, String inputs, BiFunction<Inputs, Slip, Object> model, Slip... slips) {
    Exercise exercise =
        Draw.parts(name, StarExercises::state, inputs.split(" ", -1))
            .withAllowed("SO3")
            .withReference(in -> model.apply(in, NONE), 1e-9);
    for (Slip slip : slips) {
      exercise = exercise.withMistake(slip.message, in -> model.apply(in, slip));
    }
    return exercise;
  }

  /** Everything is far larger than in flight, so that each slip shows and can be read. */
  private static Map<String, Object> state(Draw draw) {
    Map<String, Object> state = draw.named(0.2, 0.8, "dt", "sigmaGyro", "sigmaBias");
    Matrix attitude = Matrix.of(draw.rotation());
    Matrix root = Matrix.of(draw.gaussian(6, 6)).times(0.2);
    state.put("tau", draw.between(1, 3));
    state.put("Rhat", attitude);
    double doubt = draw.inTurn(5) == 0 ? 0.01 : 1; // So that some reports would fail a gate.
    state.put("P", root.times(root.transpose()).plus(Matrix.identity(6).times(0.05)).times(doubt));
    state.put("N", Matrix.of(draw.positiveDefinite(0.05, 0.5)).times(doubt));
    for (String name : List.of("omega", "bias", "biasHat")) {
      state.put(name, draw.normal(0.5));
    }
    for (String name : List.of("R", "Y")) {
      state.put(name, attitude.times(Rot.exp(draw.normal(0.3))));
    }
    return state;
  }
}
