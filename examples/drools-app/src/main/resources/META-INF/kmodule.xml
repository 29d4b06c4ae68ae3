<kmodule xmlns="http://www.drools.org/xsd/kmodule">
  <kbase name="rooms" packages="rooms">
    <ksession name="clashes"/>
  </kbase>
</kmodule>
