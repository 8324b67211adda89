# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/hit,hn29v25611a.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Hitachi AND flash

maintainers:
  - Mtddrivers maintainers <maintainers@users.noreply.mtddrivers.example>

description: |
  Flash with an 8-bit bus for commands and addresses, and a serial clock (SC)
  that moves sector data over the same bus. It is wired in one of three ways:
    - every pin on a GPIO (data-gpios and the four strobes);
    - three memory-mapped windows made by glue logic (reg);
    - the same windows, provided by the parent device (no data-gpios, no reg).

properties:
  compatible:
    description:
      hit,and-flash is any other AND part with maker code 07h. Such a part is
      only read, never written.
    enum:
      - hit,and-flash
      - hit,hn29v25611a
      - hit,hn29w12814a
      - hit,hn29w6411a

  reg:
    items:
      - description: An access is a WE or OE pulse with CDE low
      - description: An access is a WE or OE pulse with CDE high
      - description: An access is an SC pulse, with OE low for a read

  reg-names:
    items:
      - const: command
      - const: address
      - const: data

  ce-gpios:
    description: Chip enable of each die, active low.
    minItems: 1
    maxItems: 2

  reset-gpios:
    description:
      RES, active low. The board must be able to pull it low as the supply
      falls, whatever this GPIO drives.
    maxItems: 1

  rdy-gpios:
    description:
      RDY/Busy, active when ready. One GPIO for each die, or one for both dies.
    minItems: 1
    maxItems: 2

  data-gpios:
    description: I/O0 to I/O7.
    minItems: 8
    maxItems: 8

  cde-gpios:
    description: Command data enable, active low.
    maxItems: 1

  oe-gpios:
    description: Output enable, active low.
    maxItems: 1

  we-gpios:
    description: Write enable, active low.
    maxItems: 1

  sc-gpios:
    description: Serial clock, active high.
    maxItems: 1

  hit,sc-period-ns:
    description: The shortest period of SC. Data is sampled after half a period.
    maximum: 30000

  hit,sectors-per-die:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Sectors in each die.
    minimum: 32
    maximum: 65536
    multipleOf: 32

  hit,sector-size:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Data bytes in a sector.
    enum: [512, 2048]
    default: 2048

  label:
    description: Name of the device.

  linux,mtd-name:
    $ref: /schemas/types.yaml#/definitions/string
    description: Name of the device, in place of label.

  linux,part-probe:
    $ref: /schemas/types.yaml#/definitions/string-array
    description: The partition parsers to try, in place of the default ones.

  read-only:
    type: boolean
    description:
      Nothing may be written to the chip, not even its bad-sector table.

  partitions:
    type: object

required:
  - compatible
  - ce-gpios

dependencies:
  reg: [ reg-names ]
  data-gpios: [ cde-gpios, oe-gpios, we-gpios, sc-gpios ]
  hit,sc-period-ns: [ sc-gpios ]

allOf:
  - if:
      required:
        - data-gpios
    then:
      properties:
        reg: false
  - if:
      properties:
        compatible:
          const: hit,hn29w12814a
    then:
      properties:
        ce-gpios:
          minItems: 2
  - if:
      properties:
        compatible:
          const: hit,and-flash
    then:
      required:
        - hit,sectors-per-die
    else:
      properties:
        hit,sectors-per-die: false
        hit,sector-size: false
  - if:
      properties:
        compatible:
          enum:
            - hit,hn29v25611a
            - hit,hn29w6411a
    then:
      properties:
        ce-gpios:
          maxItems: 1
        rdy-gpios:
          maxItems: 1

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    flash@10000000 {
        compatible = "hit,hn29v25611a";
        reg = <0x10000000 1>, <0x10000004 1>, <0x10000008 1>;
        reg-names = "command", "address", "data";
        ce-gpios = <&gpio 0 GPIO_ACTIVE_LOW>;
        reset-gpios = <&gpio 1 GPIO_ACTIVE_LOW>;
        rdy-gpios = <&gpio 2 GPIO_ACTIVE_HIGH>;
        label = "and";

        partitions {
            compatible = "fixed-partitions";
            #address-cells = <1>;
            #size-cells = <1>;

            partition@0 {
                label = "rootfs";
                reg = <0x0 0x1ec0000>;
            };
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    flash {
        compatible = "hit,hn29w12814a";
        data-gpios = <&gpio 0 GPIO_ACTIVE_HIGH>, <&gpio 1 GPIO_ACTIVE_HIGH>,
                     <&gpio 2 GPIO_ACTIVE_HIGH>, <&gpio 3 GPIO_ACTIVE_HIGH>,
                     <&gpio 4 GPIO_ACTIVE_HIGH>, <&gpio 5 GPIO_ACTIVE_HIGH>,
                     <&gpio 6 GPIO_ACTIVE_HIGH>, <&gpio 7 GPIO_ACTIVE_HIGH>;
        cde-gpios = <&gpio 8 GPIO_ACTIVE_LOW>;
        oe-gpios = <&gpio 9 GPIO_ACTIVE_LOW>;
        we-gpios = <&gpio 10 GPIO_ACTIVE_LOW>;
        sc-gpios = <&gpio 11 GPIO_ACTIVE_HIGH>;
        ce-gpios = <&gpio 12 GPIO_ACTIVE_LOW>, <&gpio 13 GPIO_ACTIVE_LOW>;
        reset-gpios = <&gpio 14 GPIO_ACTIVE_LOW>;
        rdy-gpios = <&gpio 15 GPIO_ACTIVE_HIGH>;
    };
