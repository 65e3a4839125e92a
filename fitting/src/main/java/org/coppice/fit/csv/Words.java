package org.coppice.fit.csv;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The words by which headings and cells are recognised, in the commonest European languages. */
final class Words {
  /** What a column is for, going by its heading. Those that name periods come largest first. */
  enum Role {
    DATE("date ?(time)?( ?\\w+)?|time ?stamp( \\w+)?|\\w+ date|datum|fecha|ds|year ?month"),
    YEAR("(water ?|hydro\\w* |calendar )?(year|yr)|wy|jahr|ano|anno|annee|jaar"),
    PATH("(path|scenario|sample|run|replication|trajectory|realization|member)( ?(id|no))?"),
    QUARTER("quarter|qtr|quartal"),
    MONTH("month|mo|mon|monat|mes|mois|mese|maand"),
    WEEK("week( no)?|wk|woche|semana|semaine"),
    DAY("day( of year)?|dy|doy|tag|dia|jour"),
    HOUR("hour( ending)?|hr|stunde|hora|heure"),
    PERIOD("stage|(settlement|trading)? ?period|t|time|(time ?)?step|season"),
    INDEX("|index|id|no|nr|row|unnamed 0"),
    NAME("(site|station|gauge|location|series)( ?(id|no|number|code))?"),
    WEIGHT("probability|prob"),
    OTHER(".*");

    private final Pattern heading;

    Role(String words) {
      heading = Pattern.compile(words);
    }

    boolean namesPeriods() {
      return compareTo(QUARTER) >= 0 && compareTo(PERIOD) <= 0;
    }
  }

  static final List<String> MONTHS =
      List.of("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec");

  private static final List<Pattern> MONTH_NAMES =
      List.of(
              "jan(uary?|v|vier|eiro|uari)?|ene(ro)?|gen(naio)?",
              "feb(r|ruary?|rero|braio|ruari)?|fev(r|rier|ereiro)?",
              "mar(ch|z|s|zo|co)?|mrz|mrt|maart",
              "apr(il|ile)?|abr(il)?|avr(il)?",
              "mayo?|maio?|mag(gio)?|mei",
              "jun(e|i|io|ho)?|juin|giu(gno)?",
              "jul(y|i|io|ho)?|juil(let)?|lug(lio)?",
              "aug(ust|ustus)?|ago(sto)?|aout?",
              "sep(t|tember|tembre|tiembre)?|set(embro|tembre)?",
              "o[ck]t(ober|obre|ubre)?|out(ubro)?|ott(obre)?",
              "nov(ember|embre|iembre|embro)?",
              "de[cz](ember|embre|embro)?|dic(iembre|embre)?")
          .stream()
          .map(Pattern::compile)
          .toList();

  private static final Pattern MISSING =
      Pattern.compile(
          "(?i)|[-.?\u2013\u2014]+|#?n[./]?a\\.?|nan|null|none|nil|missing|n\\.?d\\.?|<na>|#nv");
  private static final Pattern FAULTY =
      Pattern.compile("(?i)[-+]?inf(inity)?|#\\S+[!?]|(.* )?[-+~<>]?\\p{Nd}.*");
  private static final Pattern SUMMARY =
      Pattern.compile("(grand |sub ?)?totals?|sum|summe|mean|average|avg|median|min|max|annual");
  private static final Pattern UNIT = Pattern.compile("\\([^()]*\\)|\\[[^]]*]");
  private static final Pattern ACCENT = Pattern.compile("\\p{M}");
  private static final Pattern NO_WORD = Pattern.compile("[^\\p{L}\\p{N}]+");

  private Words() {}

  static Role role(String heading) {
    // In small letters it is time, and as a capital a temperature.
    if (heading.equals("T") || heading.equals("NO")) {
      return Role.OTHER;
    }
    String plain = plain(heading);
    for (Role role : Role.values()) {
      if (role.heading.matcher(plain).matches()) {
        return role;
      }
    }
    return Role.OTHER;
  }

  /** Returns the month that a word names, from 1; 0 if it names none. */
  static int month(String word) {
    String plain = plain(word);
    for (int k = 0; k < MONTH_NAMES.size(); k++) {
      if (MONTH_NAMES.get(k).matcher(plain).matches()) {
        return k + 1;
      }
    }
    return 0;
  }

  static boolean isMissing(String cell) {
    return MISSING.matcher(cell).matches();
  }

  /** Returns whether a cell that is no number was meant as one, and so is no heading. */
  static boolean isFaultyValue(String cell) {
    return FAULTY.matcher(cell).matches();
  }

  static boolean isSummary(String cell) {
    return SUMMARY.matcher(plain(cell)).matches();
  }

  /** Returns the words alone, in small letters, without accents or what stands in brackets. */
  static String plain(String text) {
    String bare = Normalizer.normalize(UNIT.matcher(text).replaceAll(""), Normalizer.Form.NFD);
    return NO_WORD
        .matcher(ACCENT.matcher(bare).replaceAll("").toLowerCase(Locale.ROOT))
        .replaceAll(" ")
        .strip();
  }
}
