# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/renesas,superand.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Renesas superAND flash

maintainers:
  - Mtddrivers maintainers <maintainers@users.noreply.mtddrivers.example>

description:
  A 16 MiB flash chip with ECC, sector replacement and wear levelling on the
  die. It is wired like NAND flash, with CLE and ALE on address lines, but has a
  command set of its own in which the NAND reset command can destroy data.

allOf:
  - $ref: mtd.yaml#
  - not:
      required:
        - ce-gpios
        - renesas,ce-is-chip-select
  - if:
      required:
        - data-gpios
    then:
      properties:
        reg: false
        renesas,ce-is-chip-select: false

properties:
  compatible:
    enum:
      - renesas,hn29a128a0a # 1.8 V, x16
      - renesas,hn29a128a1a # 1.8 V, x8
      - renesas,hn29v128a0a # 3.3 V, x16
      - renesas,hn29v128a1a # 3.3 V, x8

  reg:
    description:
      Left out if the bus is on GPIOs, or if the parent is a bridge that
      provides the three windows.
    items:
      - description: Byte-wide register whose accesses have CLE high
      - description: Byte-wide register whose accesses have ALE high
      - description:
          Register as wide as the chip's bus, whose accesses have both low

  reg-names:
    items:
      - const: command
      - const: address
      - const: data

  data-gpios:
    description:
      I/O1 upwards, 8 or 16 as the part has them, for a bus that is all on GPIOs.
    minItems: 8
    maxItems: 16

  cle-gpios:
    description: The CLE pin of such a bus, active high.
    maxItems: 1

  ale-gpios:
    description: Its ALE pin, active high.
    maxItems: 1

  we-gpios:
    description: Its WE pin, active low.
    maxItems: 1

  re-gpios:
    description: Its RE pin, active low.
    maxItems: 1

  ce-gpios:
    description: The CE pin, active low.
    maxItems: 1

  wp-gpios:
    description: The WP pin, active low.
    maxItems: 1

  dse-gpios:
    description:
      The DSE (deep standby enable) pin, active low. It is the chip's only
      reset.
    maxItems: 1

  rdy-gpios:
    description: The R/B pin, high when the chip is ready.
    maxItems: 1

  renesas,ce-is-chip-select:
    type: boolean
    description:
      CE is the memory controller's chip select, and so is high between
      accesses. With neither this nor ce-gpios, CE is taken to be tied low,
      which rules out sequential reads and the deep standby commands.

  renesas,erase-size:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The size in bytes of the eraseblocks that the contents are laid out in.
      The default is 0x20000, or 0x800 with renesas,rewrite-mode.
    enum: [0x800, 0x1000, 0x2000, 0x4000, 0x8000, 0x10000, 0x20000, 0x40000,
           0x80000, 0x100000, 0x200000, 0x400000, 0x800000, 0x1000000]

  renesas,nand-mode:
    type: boolean
    description:
      The contents are managed as those of NAND flash, in whole pages, though
      the chip has no OOB area and no bad blocks. Without this the chip is shown
      as NOR flash, which leads tools to write single bytes.

  read-only:
    type: boolean
    description: The chip must never be programmed or erased.

  renesas,rewrite-mode:
    type: boolean
    description:
      The chip is used like a disk, with writes that replace data
      through the Rewrite command. A power cut during such a write loses the
      whole 2 KiB sector around it.

  linux,mtd-name:
    $ref: /schemas/types.yaml#/definitions/string
    description: Name of the device, in place of label.

  linux,part-probe:
    $ref: /schemas/types.yaml#/definitions/string-array
    description: The partition parsers to try, in place of the default ones.

required:
  - compatible

dependencies:
  reg: [reg-names]
  reg-names: [reg]
  data-gpios: [cle-gpios, ale-gpios, we-gpios, re-gpios]

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    /* An x8 chip with every pin wired; CLE is on A16 and ALE on A17. */
    flash@18010000 {
        compatible = "renesas,hn29v128a1a";
        reg = <0x18010000 1>, <0x18020000 1>, <0x18000000 1>;
        reg-names = "command", "address", "data";
        ce-gpios = <&gpio0 4 GPIO_ACTIVE_LOW>;
        wp-gpios = <&gpio0 5 GPIO_ACTIVE_LOW>;
        dse-gpios = <&gpio0 6 GPIO_ACTIVE_LOW>;
        rdy-gpios = <&gpio0 7 GPIO_ACTIVE_HIGH>;
        renesas,nand-mode;

        partitions {
            compatible = "fixed-partitions";
            #address-cells = <1>;
            #size-cells = <1>;

            partition@0 {
                label = "boot";
                reg = <0x0 0x100000>;
                read-only;
            };

            partition@100000 {
                label = "ubi";
                reg = <0x100000 0xf00000>;
            };
        };
    };
  - |
    #include <dt-bindings/gpio/gpio.h>

    /* An x16 chip on a chip select, holding a FAT file system. */
    flash@14000004 {
        compatible = "renesas,hn29a128a0a";
        reg = <0x14000004 1>, <0x14000008 1>, <0x14000000 2>;
        reg-names = "command", "address", "data";
        label = "disk";
        wp-gpios = <&gpio0 5 GPIO_ACTIVE_LOW>;
        dse-gpios = <&gpio0 6 GPIO_ACTIVE_LOW>;
        renesas,ce-is-chip-select;
        renesas,nand-mode;
        renesas,rewrite-mode;
    };
