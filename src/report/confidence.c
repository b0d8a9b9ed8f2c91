#include "report/confidence.h"

#include "report/amount.h"
#include "report/figure.h"
#include "report/json.h"

enum { DIGITS = 4, MOST_DIGITS = 14 };

/* "95%", with all the digits that it has. */
static void write_level(sc_buffer *to, double level) {
  sc_write_figure(to, 100 * level, DBL_DIG);
  sc_push(to, '%');
}

/* ---- Intervals ---- */

/* So many that a unit of the last is a small part of `distance`. */
static int digits_for(double value, double distance) {
  double needed = floor(log10(fabs(value))) - floor(log10(distance)) + 2;
  return value != 0 && distance > 0 && needed > DIGITS ? (int)fmin(needed, MOST_DIGITS) : DIGITS;
}

/* `outward` is -1 or 1. An end that is a round number but for its own rounding errors stays that number. */
static void write_end(sc_buffer *to, double value, int digits, double outward) {
  if (isinf(value)) {
    sc_buffer_add_string(to, value > 0 ? "infinity" : "-infinity");
    return;
  }
  if (fabs(value) < SC_NEGLIGIBLE) value = 0;
  double unit = value == 0 ? 1 : pow(10, floor(log10(fabs(value))) + 1 - digits),
         units = outward * value / unit;
  sc_write_figure(to, outward * ceil(units - fabs(units) * 16 * DBL_EPSILON) * unit, digits);
}

static void write_ends(sc_buffer *to, sc_interval ends, const double distances[2], const char *before,
                       const char *after) {
  for (int side = 0; side < 2; side++) {
    double value = side ? ends.high : ends.low;
    sc_buffer_format(to, "%s%s", side ? " to " : "", isinf(value) ? "" : before);
    write_end(to, value, digits_for(value, fmin(distances[side], sc_width(ends))), side ? 1 : -1);
    sc_buffer_add_string(to, isinf(value) ? "" : after);
  }
}

static bool has_only_points(const sc_confidence *confidence) {
  if (confidence->observed.count) return false;
  sc_each (result, &confidence->results)
    if (sc_width(result->interval) != 0) return false;
  return true;
}

void sc_write_interval(sc_buffer *to, const sc_outcome *outcome, const char *name) {
  const sc_bounded *result = outcome->confidence ? sc_confidence_find(outcome->confidence, name) : NULL;
  if (!result || has_only_points(outcome->confidence)) return;
  sc_interval ends = result->interval;
  if (sc_width(ends) == 0 || (sc_width(ends) <= 1e-13 * fabs(ends.low) && sc_is_bounded(ends))) {
    sc_write_result(to, outcome, &outcome->report->results, name);
  } else if (sc_is_probability(&(sc_result){name, ends.high, NULL})) {
    ends = (sc_interval){100 * ends.low, 100 * ends.high};
    write_ends(to, ends, (double[]){100 - ends.low, 100 - ends.high}, "", "%");
  } else {
    write_ends(to, ends, (double[]){INFINITY, INFINITY}, sc_unit_before(outcome, name), sc_unit_after(name));
  }
}

/* ---- Requirements ---- */

static const sc_judgement *judgement_of(const sc_outcome *outcome, const sc_requirement *requirement) {
  return outcome->confidence
             ? &outcome->confidence->judgements.items[requirement - outcome->report->requirements.items]
             : NULL;
}

static void write_range(sc_buffer *to, sc_interval range, double limit) {
  write_ends(to, range, (double[]){fabs(range.low - limit), fabs(range.high - limit)}, "", "");
}

static void write_highest_level(sc_buffer *to, const sc_judgement *judgement) {
  if (judgement->decided_up_to == 0) {
    sc_buffer_add_string(to, "decided at no level");
    return;
  }
  bool is_top = 1 - judgement->decided_up_to < 1.001 * SC_LEAST_RISK;
  sc_buffer_format(to, "%s %s ", sc_verdict_name(judgement->leaning), is_top ? "even at" : "up to");
  write_level(to, judgement->decided_up_to);
  sc_buffer_add_string(to, " confidence");
}

bool sc_write_judgement(sc_buffer *to, const sc_outcome *outcome, const sc_requirement *requirement) {
  const sc_judgement *judgement = judgement_of(outcome, requirement);
  if (!judgement || isnan(requirement->left) || sc_width(judgement->interval) == 0) return false;
  sc_push(to, '(');
  if (judgement->bounded == SC_LEFT_SIDE) {
    write_range(to, judgement->interval, requirement->right);
    sc_buffer_add_string(to, " against ");
    sc_write_limit(to, requirement->right, DIGITS);
  } else if (judgement->bounded == SC_RIGHT_SIDE) {
    sc_write_limit(to, requirement->left, DIGITS);
    sc_buffer_add_string(to, " against ");
    write_range(to, judgement->interval, requirement->left);
  } else {
    sc_buffer_add_string(to, "left minus right is ");
    write_range(to, judgement->interval, 0);
  }
  sc_buffer_add_string(to, "; ");
  write_highest_level(to, judgement);
  sc_push(to, ')');
  return true;
}

/* ---- What is covered ---- */

static bool has_loose(const sc_confidence *confidence) {
  sc_each (result, &confidence->results)
    if (result->is_loose) return true;
  return false;
}

static char *basis_of(const sc_confidence *confidence) {
  size_t observed = confidence->observed.count;
  if (has_only_points(confidence))
    return sc_format(
        "No value%s is observed, as in `97 of 100`, so the intervals are points and say nothing.",
        confidence->has_observations ? " that matters" : "");
  if (!observed) return sc_copy_string("The results cannot be bounded.");
  sc_buffer text = {0};
  sc_buffer_add_string(&text, "The intervals hold together at ");
  write_level(&text, confidence->level);
  sc_buffer_format(&text, " confidence, from %zu observed value%s. Other values count as exact.", observed,
                   observed == 1 ? "" : "s");
  return sc_buffer_take(&text);
}

sc_strings sc_coverage_of(const sc_outcome *outcome) {
  sc_strings sentences = {0};
  if (!outcome->confidence) return sentences;
  size_t assumed = outcome->report->assumed.count;
  sc_push(&sentences, basis_of(outcome->confidence));
  if (assumed)
    sc_push(&sentences, sc_format("No interval allows for an error in the %zu assumed value%s.", assumed,
                                  assumed == 1 ? "" : "s"));
  if (has_loose(outcome->confidence))
    sc_strings_add(&sentences, "Some intervals may be wider than they need be.");
  return sentences;
}

void sc_write_summary_of_intervals(sc_buffer *to, const sc_outcome *outcome) {
  if (!outcome->confidence) return;
  size_t start = to->count;
  sc_each (result, &outcome->confidence->results) {
    if (strchr(result->name, '.') || sc_width(result->interval) == 0) continue;
    sc_buffer_format(to, "%s%s ", to->count > start ? ", " : "", result->name);
    sc_write_interval(to, outcome, result->name);
  }
  if (to->count > start) sc_push(to, '.');
  sc_strings sentences = sc_coverage_of(outcome);
  sc_each (sentence, &sentences) sc_buffer_format(to, "%s%s", to->count > start ? " " : "", *sentence);
  sc_strings_free(&sentences);
}

bool sc_coverage_has_caveat(const sc_outcome *outcome) {
  return outcome->confidence && (!outcome->confidence->observed.count || outcome->report->assumed.count);
}

/* ---- JSON ---- */

static void put_interval(sc_buffer *to, const char *key, sc_interval interval) {
  sc_put_open(to, key, '[');
  sc_put_number(to, NULL, interval.low + 0);
  sc_put_number(to, NULL, interval.high + 0);
  sc_push(to, ']');
}

static void put_observed(sc_buffer *to, const sc_observed *observed) {
  sc_put_open(to, NULL, '{');
  sc_put_string(to, "name", observed->name);
  sc_put_number(to, "count", observed->count);
  sc_put_number(to, "trials", observed->trials);
  put_interval(to, "interval", observed->interval);
  sc_push(to, '}');
}

void sc_put_confidence(sc_buffer *to, const sc_outcome *outcome) {
  const sc_confidence *confidence = outcome->confidence;
  if (!confidence) return;
  sc_put_number(to, "confidence", confidence->level);
  sc_put_open(to, "intervals", '{');
  sc_each (result, &confidence->results) put_interval(to, result->name, result->interval);
  sc_push(to, '}');
  sc_put_open(to, "loose", '[');
  sc_each (result, &confidence->results)
    if (result->is_loose) sc_put_string(to, NULL, result->name);
  sc_push(to, ']');
  sc_put_open(to, "observed", '[');
  sc_each (observed, &confidence->observed) put_observed(to, observed);
  sc_push(to, ']');
}

void sc_put_judgement(sc_buffer *to, const sc_outcome *outcome, const sc_requirement *requirement) {
  const sc_judgement *judgement = judgement_of(outcome, requirement);
  if (!judgement) return;
  sc_put_string(to, "estimated_verdict", sc_verdict_name(judgement->leaning));
  sc_put_number(to, "decided_up_to", judgement->decided_up_to);
}
