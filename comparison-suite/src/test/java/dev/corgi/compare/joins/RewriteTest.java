package dev.corgi.compare.joins;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.drools.drl.parser.DrlParser;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RewriteTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '~',
      textBlock =
          """
          $a : A() $b : B() $c : C(x > 1, a == $a.id, b == $b.getId(), $a.n < $b.n) # $c : C(x > 1) $a : A(id == $c.a) $b : B(id == $c.b, n > $a.n)
          $a : A() $b : A(phone.equals($a.phone), id != $a.id) # $a : A() $b : A(phone == $a.phone, id != $a.id)
          $a : A() B(Objects.equals($a.k, k)) not C() # $a : A() B(k == $a.k) // Then the other conditions
          A($i : id) $b : B() C(a == $i, b == $b) # $c3 : C() A($i : id, id == $c3.a) $b : B(this == $c3.b)
          $a : A() $b : B() $c : C(a == $a.id, b == $b.id, f($a, "$b")) # $a : A() $c : C(a == $a.id, f($a, "$b")) $b : B(id == $c.b)
          $a : A() $b : B() C(a == $a.id, b == $b.id, f($a, $b)) #
          $a : A() $b : B() $c : C(a == $a.id, b == $b.id, $a.zip == $b.zip) # $c : C() $a : A(id == $c.a) $b : B(id == $c.b, zip == $a.zip)
          $a : A() B(a == $a.id) #
          $a : A() B() #
          $a : A() B(name.equals(limit)) #
          $a : A() B(name.equals($a.name) || x > 1) #
          $a : A() not D() B(name.equals($a.name)) # $a : A() B(name == $a.name) // Then the other conditions
          not D() $a : A() $b : B() $c : C(a == $a.id && b == $b.id) # $c : C() $a : A(id == $c.a) $b : B(id == $c.b) // Then the other conditions
          $a : A() B(k.equals($a.k) && n > 3 && < 9 && s != "&&") # $a : A() B(k == $a.k, n > 3 && < 9, s != "&&")
          $a : A() B(k.equals($a.k) && n > 3 || n < 0) #
          $a : A() $b : B() eval($b.getA() == $a.getId()) # $a : A() $b : B(a == $a.id)
          $a : A() $b : B() eval($b.getA() == limit) #
          $a : A() $b : B() eval($b.getA() == $a.getId() && $b.getK().equals($a.getK())) # $a : A() $b : B(a == $a.id, k == $a.k)
          $a : A() $b : B() eval(f($a) && $b.getA() == $a.getId() && g($a, $b)) # $a : A() $b : B(a == $a.id) eval(f($a) && g($a, $b))
          $a : A() $b : B() eval($b.getA() == $a.getId() || f($a)) #
          $a : A() @watch(x, !y) B(k.equals($a.k)) # $a : A() @watch(x, !y) B(k == $a.k)
          $a : A() not B(k.equals($a.k)) # $a : A() // Then the other conditions, with //   k == $a.k in place of k.equals($a.k)
          $a : A() accumulate(B($a.getK().equals(k)); $n : count()) # $a : A() // Then the other conditions, with //   k == $a.k in place of $a.getK().equals(k)
          $a : A() not B(a == $a.id, k.equals($a.k)) #
          $a : A() B(k.equals($a.k)) from $a.list #
          """)
  void rewritesOnlyWhatGainsAnIndex(String conditions, String expected) throws Exception {
    String rewritten =
        Rewrite.of(
            new DrlParser()
                .parse(false, "rule r when " + conditions + " then end")
                .getRules()
                .get(0)
                .getLhs(),
            Set.of("limit"));
    assertThat(rewritten == null ? null : rewritten.replace('\n', ' ')).isEqualTo(expected);
  }
}
