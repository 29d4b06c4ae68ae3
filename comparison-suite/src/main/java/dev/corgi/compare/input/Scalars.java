package dev.corgi.compare.input;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.corgi.compare.fork.BadInput;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ClassUtils;
import org.apache.commons.lang3.StringUtils;

/** Converts a single written value to the type of its property. */
final class Scalars {
  private static final int MAX_DIGITS = 1000;
  private static final Map<Class<?>, Function<BigDecimal, Object>> NUMBERS =
      Map.of(
          Byte.class,
          BigDecimal::byteValueExact,
          Short.class,
          BigDecimal::shortValueExact,
          Integer.class,
          BigDecimal::intValueExact,
          Long.class,
          BigDecimal::longValueExact,
          BigInteger.class,
          BigDecimal::toBigIntegerExact,
          BigDecimal.class,
          number -> number,
          Double.class,
          BigDecimal::doubleValue,
          Float.class,
          BigDecimal::floatValue,
          Number.class,
          number -> number);
  private static final Map<Class<?>, Function<ZonedDateTime, Object>> DATES =
      Map.of(
          LocalDate.class,
          Scalars::wholeDay,
          LocalDateTime.class,
          ZonedDateTime::toLocalDateTime,
          ZonedDateTime.class,
          time -> time,
          OffsetDateTime.class,
          ZonedDateTime::toOffsetDateTime,
          Instant.class,
          ZonedDateTime::toInstant,
          Date.class,
          time -> Date.from(time.toInstant()));
  private static final Map<Class<?>, Function<String, Object>> OTHERS =
      Map.of(
          LocalTime.class,
          LocalTime::parse,
          Duration.class,
          Duration::parse,
          UUID.class,
          UUID::fromString,
          java.time.YearMonth.class,
          java.time.YearMonth::parse);

  private final Spellings spellings;

  Scalars(Spellings spellings) {
    this.spellings = spellings;
  }

  Object convert(JsonNode node, Class<?> declared) {
    Class<?> type = ClassUtils.primitiveToWrapper(declared);
    String text = node.asText();
    String advice = "Correct the value.";
    try {
      if (type == Object.class) {
        return node.isBigDecimal()
            ? node.doubleValue()
            : node.isNumber() ? node.numberValue() : node.isBoolean() ? node.booleanValue() : text;
      } else if (type == String.class) {
        return text;
      } else if (NUMBERS.containsKey(type)) {
        advice =
            "Write a "
                + (type == Double.class || type == Float.class || type == BigDecimal.class
                    ? ""
                    : "whole ")
                + "number within its range, without a unit.";
        return number(
            node.isNumber() ? node.decimalValue() : spellings.number(text), NUMBERS.get(type));
      } else if (DATES.containsKey(type)) {
        advice =
            type == LocalDate.class
                ? "Write a date as 2024-12-31."
                : "Write it as 2024-12-31 or 2024-12-31T23:59:00.";
        return DATES.get(type).apply(spellings.date(text));
      } else if (OTHERS.containsKey(type)) {
        return OTHERS.get(type).apply(text.strip());
      } else if (type == Character.class && text.length() == 1) {
        return text.charAt(0);
      } else if (type == Boolean.class) {
        advice = "Write true or false.";
        if (text.strip().matches("(?i)true|yes|y|1|false|no|n|0")) {
          return text.strip().matches("(?i)true|yes|y|1");
        }
      } else if (type.isEnum()) {
        Map<String, Object> constants =
            Arrays.stream(type.getEnumConstants())
                .collect(Collectors.toMap(c -> ((Enum<?>) c).name(), c -> c));
        List<String> alike =
            constants.keySet().stream()
                .filter(
                    name ->
                        constants.containsKey(text)
                            ? name.equals(text)
                            : Names.plain(name).equals(Names.plain(text)))
                .toList();
        if (alike.size() == 1) {
          return requireNonNull(constants.get(alike.get(0)));
        }
        advice = Names.suggest(text, constants.keySet());
      } else {
        advice = "Write it as a JSON object or array, or use --scenario.";
      }
    } catch (ArithmeticException | IllegalArgumentException | DateTimeException e) {
      throw misfit(text, declared, advice);
    }
    throw misfit(text, declared, advice);
  }

  private static Object number(BigDecimal number, Function<BigDecimal, Object> conversion) {
    Object value = Math.abs((long) number.scale()) > MAX_DIGITS ? null : conversion.apply(number);
    if (value == null
        || ((value instanceof Double || value instanceof Float)
            && Double.isInfinite(((Number) value).doubleValue()))) {
      throw new ArithmeticException("out of range");
    }
    return value;
  }

  private static Object wholeDay(ZonedDateTime time) {
    if (!time.toLocalTime().equals(LocalTime.MIDNIGHT)) {
      throw new DateTimeException("the time of day would be lost");
    }
    return time.toLocalDate();
  }

  private static BadInput misfit(String text, Class<?> type, String advice) {
    return new BadInput(
        "\""
            + StringUtils.abbreviate(text, 60)
            + "\" does not fit the type "
            + type.getSimpleName()
            + ". "
            + advice);
  }
}
