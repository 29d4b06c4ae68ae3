<!-- Records where the rules of Drools' own tests run, for DroolsSuiteIT. -->
<configuration>
  <appender name="rules" class="ch.qos.logback.core.FileAppender">
    <file>rules-${fork}.log</file>
    <append>false</append>
    <encoder>
      <pattern>%msg%n</pattern>
    </encoder>
  </appender>
  <logger name="dev.corgi.kie" level="DEBUG">
    <appender-ref ref="rules"/>
  </logger>
  <root level="OFF"/>
</configuration>
